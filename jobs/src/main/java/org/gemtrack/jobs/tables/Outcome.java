package org.gemtrack.jobs.tables;

import java.util.Locale;
import org.gemtrack.fit.Status;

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

    static Outcome of(Status status) {
        return switch (status) {
            case OK -> OK;
            case EMPTY -> EMPTY;
            case TOO_FEW_HITS -> TOO_FEW_HITS;
            case NOT_CONVERGED -> NOT_CONVERGED;
            case TRACK_LIMIT -> TRACK_LIMIT;
        };
    }

    public String label() {
        return label;
    }
}
