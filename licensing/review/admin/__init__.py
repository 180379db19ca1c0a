from licensing.review.admin import accounts, cases, licenses, revalidation, stations

__all__ = ["accounts", "cases", "licenses", "revalidation", "stations"]
