soils <- plspb::soils
