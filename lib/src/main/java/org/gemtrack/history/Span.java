package org.gemtrack.history;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.detector.LayerState;
import org.gemtrack.event.Moment;

/**
 * Some consecutive events in which no layer changes.
 *
 * @param firstError by how many event numbers its beginning may be off, or NaN
 * @param states by slot
 */
public record Span(Moment first, Moment last, double firstError, List<LayerState> states, Fit fit)
        implements Serializable {
    /** How well the states describe the events. */
    public enum Fit {
        FITS,
        /** They contradict them, but are too few to show how. */
        TOO_FEW,
        /** They contradict them, and no cause was found. */
        UNEXPLAINED
    }

    Span with(List<LayerState> others, Fit judged) {
        return new Span(first, last, firstError, others, judged);
    }
}
