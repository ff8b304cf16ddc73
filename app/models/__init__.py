"""The tables."""

from app.models.access import Account, Admission, ApiToken, Invitation, Receipt, SetupLink, SignIn
from app.models.base import Base, IncidentRow, Row
from app.models.closing import Closing
from app.models.command import Hazard, Posting, RadioChannel, Report, Tick
from app.models.drill import Drill
from app.models.hospital import AllCall, Hospital, HospitalReport, Listing
from app.models.incident import Acknowledgement, Incident, LogEntry, Mention
from app.models.patient import Assessment, CareNote, Patient
from app.models.plan import StoredPlan
from app.models.resource import Notification, ResourceRequest, Unit
from app.models.returned import FormerId, ReturnedEntry
from app.models.reunification import MatchDecision, MissingPerson, ReferralClosure, ReportPair, Search
from app.models.scene import Area, Team
from app.models.server_clock import ServerClock
from app.models.statement import Statement
from app.models.tag_distinction import TagDistinction
from app.models.tag_run import TagRun
from app.models.transport import Transport

__all__ = [
    "Account",
    "Acknowledgement",
    "Admission",
    "AllCall",
    "ApiToken",
    "Area",
    "Assessment",
    "Base",
    "CareNote",
    "Closing",
    "Drill",
    "FormerId",
    "Hazard",
    "Hospital",
    "HospitalReport",
    "Incident",
    "IncidentRow",
    "Invitation",
    "Listing",
    "LogEntry",
    "MatchDecision",
    "Mention",
    "MissingPerson",
    "Notification",
    "Patient",
    "Posting",
    "RadioChannel",
    "Receipt",
    "ReferralClosure",
    "Report",
    "ReportPair",
    "ResourceRequest",
    "ReturnedEntry",
    "Row",
    "Search",
    "ServerClock",
    "SetupLink",
    "SignIn",
    "Statement",
    "StoredPlan",
    "TagDistinction",
    "TagRun",
    "Team",
    "Tick",
    "Transport",
    "Unit",
]
