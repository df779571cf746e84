package org.gemtrack.jobs.report.text;

import java.util.List;
import java.util.stream.Collectors;
import org.gemtrack.detector.Detector;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.monitor.Drift;
import org.gemtrack.monitor.Monitor;
import org.gemtrack.trackfit.ExpectedWidths;

/** Says where the alignment is not what it is in the rest of the input. */
public final class DriftText {
    private static final int MOST_NAMED = 4;

    private DriftText() {}

    /** Returns one warning, or none. */
    public static List<String> of(Monitor monitor, Layout layout, String unit) {
        List<Drift> drifts = monitor.drifts();
        if (drifts.isEmpty()) {
            return List.of();
        }
        String named = drifts.stream()
                .limit(MOST_NAMED)
                .map(drift ->
                        "In " + place(drift, layout) + ", " + symptom(drift.symptom(), monitor.detector(), unit) + ".")
                .collect(Collectors.joining(" "));
        String more = drifts.size() > MOST_NAMED ? " So it is in " + (drifts.size() - MOST_NAMED) + " more runs." : "";
        return List.of("The alignment is not the same throughout the input. " + named + more
                + " Align and reconstruct the parts one by one, chosen with input.select-events.");
    }

    private static String place(Drift drift, Layout layout) {
        Object run = drift.run().get(0);
        String events = layout.key().get(layout.key().size() - 1).name() + " " + drift.first() + " to " + drift.last();
        if (run == null) {
            return events;
        }
        return "run " + run + (drift.whole() || drift.first() == drift.last() ? "" : ", " + events);
    }

    private static String symptom(Drift.Symptom symptom, Detector detector, String unit) {
        if (symptom instanceof Drift.Moved moved) {
            double width = ExpectedWidths.ofLocalResiduals(detector)
                    .get(detector.slot(moved.layer()))
                    .at(moved.axis() == detector.axes().u() ? 0 : 1);
            return "layer " + moved.layer() + " is off by " + Prose.number(moved.widths() * width, 2) + " " + unit
                    + " in " + Field.axis(moved.axis());
        } else if (symptom instanceof Drift.HitsLost lost) {
            return "layer " + lost.layer() + " has hits for far fewer tracks, so it has moved or was off";
        }
        return "far fewer events have a track";
    }
}
