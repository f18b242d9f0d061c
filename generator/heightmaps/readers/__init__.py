"""From files to rasters. Every reader checks the size in a header before it decodes."""
