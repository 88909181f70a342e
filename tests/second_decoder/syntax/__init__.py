"""docs/format/syntax.md: the entropy coders, and all that follows a frame's header."""
