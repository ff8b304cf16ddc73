"""From the loading zone to the hospital: loads and their warnings, trips, hospitals and arrivals."""
