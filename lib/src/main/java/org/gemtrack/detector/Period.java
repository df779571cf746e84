package org.gemtrack.detector;

import java.io.Serializable;
import org.gemtrack.event.Moment;
import org.gemtrack.geometry.SensorId;

/**
 * The events for which a layer is in one state.
 *
 * @param firstError by how many event numbers its beginning may be off; NaN if it begins with a run, or that is not known
 */
public record Period(SensorId layer, Moment first, Moment last, double firstError, LayerState state)
        implements Serializable {
    public Period with(LayerState other) {
        return new Period(layer, first, last, firstError, other);
    }

    public Period until(Moment end) {
        return new Period(layer, first, end, firstError, state);
    }

    public boolean overlaps(Moment from, Moment to) {
        return !first.isAfter(to) && !from.isAfter(last);
    }
}
