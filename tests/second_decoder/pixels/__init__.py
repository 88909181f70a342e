"""docs/format/pixels.md: prediction, residuals and the loop filters."""
