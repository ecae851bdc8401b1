"""The forms of the page, and what their edits do to the text of a model file."""
