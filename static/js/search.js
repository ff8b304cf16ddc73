// Searching for a patient.
