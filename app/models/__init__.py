"""The tables."""

from app.models.access import Account, Admission, ApiToken, Invitation, Receipt, SetupLink, SignIn
from app.models.base import Base, IncidentRow, Row
from app.models.hospital import AllCall, Hospital, HospitalReport, Listing
from app.models.incident import Acknowledgement, Incident, LogEntry, Mention
from app.models.patient import Assessment, CareNote, Patient
from app.models.resource import Notification, ResourceRequest, Unit
from app.models.transport import Transport

__all__ = [
    "Account",
    "Acknowledgement",
    "Admission",
    "AllCall",
    "ApiToken",
    "Assessment",
    "Base",
    "CareNote",
    "Hospital",
    "HospitalReport",
    "Incident",
    "IncidentRow",
    "Invitation",
    "Listing",
    "LogEntry",
    "Mention",
    "Notification",
    "Patient",
    "Receipt",
    "ResourceRequest",
    "Row",
    "SetupLink",
    "SignIn",
    "Transport",
    "Unit",
]
