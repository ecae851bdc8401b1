"""The server: what it lets in, what it answers, and the files and processes that it holds."""
