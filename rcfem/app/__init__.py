"""The page of `rcfem app`, and its server. It has no mechanics, and no keys of its own."""
