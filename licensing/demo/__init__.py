"""Made-up accounts, cases and stations, to try the product with."""
