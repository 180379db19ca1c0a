from licensing.review.admin import accounts, cases, licenses, stations

__all__ = ["accounts", "cases", "licenses", "stations"]
