package org.gemtrack.jobs.tables;

import java.util.Locale;

/** How an event ended, as {@code events/} says it. */
public enum Outcome {
    OK,
    EMPTY,
    TOO_FEW_HITS,
    NOT_CONVERGED,
    TRACK_LIMIT,
    TOO_LARGE,
    INVALID;

    private final String label = name().toLowerCase(Locale.ROOT);

    public String label() {
        return label;
    }
}
