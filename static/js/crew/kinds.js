// A crew's requests that go by the outbox, besides leaving and arriving.
import { callSign, hospitalWith, labelOf } from "./page.js";

/** @param {string} words */
const onUnit = (words) => () => ({ label: `${callSign()} ${words}` });

/** @type {Record<string, (body: {patient_id: number, category: string, hospital_id: number}, id: string) => object>} */
export const CREW_KINDS = {
  "POST transports/ID/worse": (body) => ({ label: `${labelOf(body.patient_id)} is worse: ${body.category}` }),
  "POST transports/ID/divert": (body, id) => ({
    load: id,
    flag: "Diverting",
    label: `${callSign()} diverting to ${hospitalWith(body.hospital_id)?.name ?? "another hospital"}`,
  }),
  "POST units/ID/breakdown": onUnit("broke down"),
  "POST units/ID/moving": onUnit("moving again"),
  "POST units/ID/available": onUnit("available"),
};
