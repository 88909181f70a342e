"""docs/format/resilient.md: slice headers and gradual refresh."""
