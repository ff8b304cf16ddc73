// Under a plan where control picks the hospitals, an entry says who chose its own.
// It is said at the tap, because control may have come or gone by the time that the entry arrives.

const NAMES_A_HOSPITAL = /^(recommendations\/accept|transports(\/[^/]+(\/destination)?)?)$/;

/** Whose choice a hospital entered on this board is taken to be, as the API's `chosen_by`. */
export const chooser = () => document.getElementById("sheet-hospitals")?.dataset.chooser;

/**
 * @template {{path: string, body?: Record<string, unknown>}} Request
 * @param {Request} request
 * @returns {Request}
 */
export function withChooser(request) {
  const applies = chooser() && request.body?.hospital_id && NAMES_A_HOSPITAL.test(request.path);
  return applies ? { ...request, body: { chosen_by: chooser(), ...request.body } } : request;
}
