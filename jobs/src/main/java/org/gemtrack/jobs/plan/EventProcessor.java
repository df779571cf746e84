package org.gemtrack.jobs.plan;

import java.util.function.IntConsumer;
import org.gemtrack.calibration.Constants;
import org.gemtrack.calibration.Energies;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.tables.EventRow;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;
import org.jspecify.annotations.Nullable;

/** Takes events from their columns to their rows. For one thread. */
public final class EventProcessor {
    private final Preparation preparation;
    private final Tracker tracker;
    private final Energies.@Nullable Scale scale;

    public EventProcessor(Plan plan) {
        this(plan, hits -> {});
    }

    /** Takes what is told how many hits a long search has tried. */
    public EventProcessor(Plan plan, IntConsumer progress) {
        preparation = plan.preparation();
        tracker = new Tracker(plan.setup(), progress);
        Constants constants = plan.constants();
        scale = constants == null
                ? null
                : new Energies.Scale(constants, plan.settings().layers()::thickness);
    }

    public EventRow process(RawEvent event) {
        if (event.refusal() != null) {
            return EventRow.refused(event);
        }
        TrackedEvent tracked = tracker.track(preparation.readout(event));
        return EventRow.of(event, tracked, scale == null ? null : scale.measure(tracked));
    }
}
