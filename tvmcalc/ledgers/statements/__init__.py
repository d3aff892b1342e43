"""A loan's statement as its payments."""
