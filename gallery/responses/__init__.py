"""HTTP answers that the pages and the API share."""
