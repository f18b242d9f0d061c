"""One module for each format. Each checks the size in the header, and then gives a `Raster`."""
