package org.gemtrack.jobs.results;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gemtrack.calibration.Calibration;
import org.gemtrack.calibration.Numbering;
import org.gemtrack.event.Pad;
import org.gemtrack.event.Readout;
import org.gemtrack.history.Timeline;
import org.gemtrack.jobs.output.Part;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.tables.EventRow;
import org.gemtrack.jobs.tables.Outcome;
import org.gemtrack.monitor.Monitor;
import org.gemtrack.monitor.TimeSums;
import org.gemtrack.tracking.TrackedEvent;

/** What some tasks did. Summaries add exactly, in any order, and do not grow with the events. */
public final class Summary implements Serializable {

    public final List<Part> parts = new ArrayList<>();
    public final Monitor monitor;
    public final Timeline timeline;
    public final TimeSums times;
    public final Overview overview = new Overview();
    public final Timing timing = new Timing();
    public final Unusable unusable = new Unusable();

    /** Filled only if there are files of channels to check. */
    public final Numbering numbering = new Numbering();

    public Calibration calibration = Calibration.NONE;
    public long skippedHits, showers, uncalibrated;

    /** The events whose rows came from several files. */
    public long joined;

    public boolean mayRepeatKeys;

    private final Map<Outcome, Long> outcomes = new EnumMap<>(Outcome.class);
    private final boolean checksNumbers;
    private final double tick;

    public Summary(Plan plan) {
        monitor = new Monitor(plan.detector(), plan.setup().rules().window());
        timeline = new Timeline(plan.detector(), plan.layout().isOrdered());
        times = new TimeSums(plan.detector());
        tick = plan.layout().tick();
        checksNumbers = !plan.preparation().files().isEmpty();
        Stream.of(Outcome.values()).forEach(outcome -> outcomes.put(outcome, 0L));
    }

    public void add(EventRow row) {
        outcomes.merge(row.outcome(), 1L, Long::sum);
        unusable.add(row);
        overview.add(row);
        uncalibrated += row.energies() == null ? 0 : row.energies().uncalibrated();
        TrackedEvent event = row.tracked();
        if (event != null) {
            monitor.add(event);
            timeline.add(event);
            Number time = row.raw().time();
            if (time != null) {
                times.add(event, (long) (time.doubleValue() * tick));
            }
            skippedHits += event.result().skipped();
            showers += event.isShower() ? 1 : 0;
            for (int hit = 0; checksNumbers && hit < row.size(); hit++) {
                Readout read = event.readout();
                numbering.add(StripSide.layer(read.hits().layer(hit)), Pad.of(read.pad(hit)));
            }
        }
    }

    public Summary add(Summary other) {
        outcomes.replaceAll((outcome, count) -> count + other.events(outcome));
        parts.addAll(other.parts);
        monitor.add(other.monitor);
        timeline.add(other.timeline);
        times.add(other.times);
        overview.add(other.overview);
        timing.add(other.timing);
        unusable.add(other.unusable);
        numbering.add(other.numbering);
        calibration = calibration.plus(other.calibration);
        skippedHits += other.skippedHits;
        showers += other.showers;
        uncalibrated += other.uncalibrated;
        joined += other.joined;
        mayRepeatKeys |= other.mayRepeatKeys;
        return this;
    }

    public long events() {
        return Stream.of(Outcome.values()).mapToLong(this::events).sum();
    }

    public long events(Outcome outcome) {
        return outcomes.getOrDefault(outcome, 0L);
    }

    public long tracks() {
        return overview.shapes.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Returns the number of events of each status. */
    public Map<String, Long> statuses() {
        var statuses = new LinkedHashMap<String, Long>();
        outcomes.forEach((outcome, count) -> statuses.put(outcome.label(), count));
        return statuses;
    }
}
