"""Reading tables and writing results.

`read.py` takes a file through these stages, each of which is a folder:

1. `opening`    bytes: unpacked, decoded, and held as `Rows` of text
2. `forms`      one module for each file format or vendor's export
3. `parsing`    `Rows` to a `Grid`: the header, and the value and kind of each cell
4. `layout`     a `Grid` to `Columns`: samples × columns, whichever way the file had them
5. `joining`    sample metadata and taxonomy from other files
6. `selecting`  `Columns` to a `Table`: which samples, which parts, and their amounts

All stages share `request.py` (options and notes), `vocabulary.py` (customary column names),
`names.py` (the names and patterns that a user types) and `lineages.py`.
`write.py` writes files, and `results.py` keeps a folder to the files of one run.
"""
