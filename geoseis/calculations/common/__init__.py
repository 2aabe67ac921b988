"""The steps that several calculations share."""
