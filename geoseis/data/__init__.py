"""The data sets that a user installs: fetching, importing and listing them."""
