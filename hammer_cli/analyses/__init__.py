"""One function an analysis: models in, a Result out. The commands and the API share them."""
