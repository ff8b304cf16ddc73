"""An ambulance with a load aboard, and its crew's phone."""

from dataclasses import dataclass

from tests.support.device import Device
from tests.support.driving import Incident


@dataclass
class Run:
    """`crew` calls the API as the crew of `unit`, which has `red` and `yellow` for `central`."""

    incident: Incident
    crew: Incident
    unit: dict
    load: dict
    red: dict
    yellow: dict
    central: dict
    harbor: dict

    @classmethod
    def begin(cls, incident, *, depart=True):
        central = incident.hospital("Central", phone="(360) 555-0100 ext. 12")
        harbor = incident.hospital("Harbor", phone="360-555-0199")
        red, yellow = incident.patient("red", tag="R1"), incident.patient("yellow", tag="Y2")
        unit = incident.unit(call_sign="Medic 12")
        crew = crew_of(incident, unit)
        load = incident.load(unit, [red, yellow], central, depart=depart, override_reason="No choice")
        return cls(incident, crew, unit, load, red, yellow, central, harbor)

    def path(self, verb):
        own = verb in ("breakdown", "moving", "available")
        return f"/units/{self.unit['id']}/{verb}" if own else f"/transports/{self.load['id']}/{verb}"

    def say(self, verb, **body):
        return self.crew.post(self.path(verb), **body)

    def try_to(self, verb, **body):
        return self.crew.send("POST", self.path(verb), **body)

    def phone(self, *, online=True):
        """It has seen everything so far."""
        device = Device(self.crew.client, self.incident.id)
        device.online = online
        return device

    def tap(self, phone, verb, **body):
        return phone.enter(*self.path(verb).split("/")[1:], **body)

    def shown(self):
        return self.crew.get("/crew")

    def page(self):
        return self.crew.client.get(f"/incidents/{self.incident.id}/crew").text

    def alerts_at(self, hospital):
        return self.incident.as_hospital(hospital).alerts("hospital")


def crew_of(incident, unit):
    return incident.as_role("crew", unit_id=unit["id"])
