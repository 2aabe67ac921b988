"""The page in the browser. It keeps nothing between requests: the browser sends it all again."""
