package org.gemtrack.jobs.tables;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gemtrack.align.AlignedLayer;
import org.gemtrack.calibration.RunValue;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerState;
import org.gemtrack.event.Key;
import org.gemtrack.history.AnomalousSpans;
import org.gemtrack.history.EventBlock;
import org.gemtrack.history.SteadyPeriod;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;

/** The tables {@code conditions/}, {@code gains/} and {@code runs/}. */
public final class HistoryTables {
    public static final String CONDITIONS = "conditions", GAINS = "gains", RUNS = "runs";

    private HistoryTables() {}

    /** Takes whether events have numbers, and the layers that were aligned, whose errors hold where a period has none. */
    public static Table<SteadyPeriod> conditions(
            Kind run, boolean numbered, Detector detector, List<AlignedLayer> aligned) {
        var table = new Table<SteadyPeriod>(CONDITIONS)
                .sensor(row -> row.period().layer())
                .add("first_run", run, row -> row.period().first().run().get(0))
                .count("first_event", row -> numbered ? row.period().first().event() : null)
                .add("last_run", run, row -> row.period().last().run().get(0))
                .count("last_event", row -> numbered ? row.period().last().event() : null)
                .error("first_event_error", row -> row.period().firstError())
                .text("change", row -> Column.label(row.cause()))
                .text("state", row -> Column.label(row.period().state().status()))
                .whole(
                        "event_offset",
                        row -> row.period().state().isOn()
                                        || row.period().state().offset() != 0
                                ? row.period().state().offset()
                                : null)
                .whole(
                        "hot_channels",
                        row -> detector.mask(row.period().layer()).hot().size()
                                + row.period().state().hot().size())
                .whole(
                        "noisy_channels",
                        row -> row.channels() == null
                                ? null
                                : row.channels().noisy().size())
                .whole(
                        "dead_channels",
                        row -> row.channels() == null
                                ? null
                                : row.channels().dead().size());
        AlignedLayerRow.addPlacement(table, detector.axes(), row -> {
            LayerState state = row.period().state();
            return aligned.stream()
                    .filter(layer -> layer.sensor().id().equals(row.period().layer())
                            && layer.sensor().placement().equals(state.placement()))
                    .flatMap(layer -> Stream.ofNullable(layer.fitted()))
                    .map(fitted -> LayerState.at(state.placement(), fitted.errors()))
                    .findAny()
                    .orElse(state);
        });
        return table;
    }

    public static Table<RunValue> gains(Kind run) {
        return new Table<RunValue>(GAINS)
                .add("run", run, row -> row.run().get(0))
                .sensor(RunValue::layer)
                .measured("scale", RunValue::scale)
                .measured("measured", RunValue::measured);
    }

    public static Table<Map.Entry<Key, EventBlock>> runs(Kind run, boolean numbered, Conditions conditions) {
        return new Table<Map.Entry<Key, EventBlock>>(RUNS)
                .add("run", run, row -> row.getKey().get(0))
                .count("first_event", row -> numbered ? row.getValue().first() : null)
                .count("last_event", row -> numbered ? row.getValue().last() : null)
                .count("events", row -> row.getValue().size())
                .count("tracks", row -> row.getValue().tracks())
                .flag("short", row -> row.getValue().tracks() < AnomalousSpans.FEWEST_TRACKS)
                .real("momentum", row -> conditions.beam(row.getKey()).ownMomentum())
                .real(
                        "momentum_spread",
                        row -> conditions.base().scatters()
                                ? conditions.beam(row.getKey()).spread()
                                : Double.NaN)
                .real(
                        "scattering_factor",
                        row -> conditions.beams().containsKey(row.getKey())
                                ? conditions.beam(row.getKey()).softness()
                                : Double.NaN);
    }
}
