"""Opening a file: unpacking, decoding, choosing a sheet, and holding its rows as text."""
