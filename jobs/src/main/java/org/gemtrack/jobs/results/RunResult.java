package org.gemtrack.jobs.results;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import org.gemtrack.align.Misplacement;
import org.gemtrack.detector.Conditions;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.Axes;
import org.gemtrack.history.EventBlock;
import org.gemtrack.history.SteadyPeriod;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.tables.HistoryTables;
import org.gemtrack.jobs.tables.LayerTable;
import org.gemtrack.jobs.tables.SensorTables;
import org.gemtrack.monitor.LayerResult;
import org.gemtrack.monitor.SensorResult;
import org.jspecify.annotations.Nullable;

/**
 * All that a reconstruction has to tell.
 *
 * @param learned null unless the job aligned the detector itself
 * @param deselected the events that failed {@code input.select-events}
 * @param misplaced the layer that is furthest out of line, if the tracks were poor and one is
 * @param cuts the rules that turn tracks away, if there were hardly any
 */
public record RunResult(
        Input input,
        Plan plan,
        @Nullable LearnedDetector learned,
        LearnedPeriods following,
        Summary summary,
        long deselected,
        RepeatedKeys repeated,
        List<LayerResult> layers,
        List<SensorResult> sensors,
        Optional<Misplacement> misplaced,
        List<String> cuts) {
    public Settings settings() {
        return plan.settings();
    }

    /** Writes the tables that have rows for each run. */
    public void write(RunTables tables) throws IOException {
        Layout layout = plan.layout();
        Kind run = layout.runKind();
        Axes axes = plan.detector().axes();
        if (layout.has(Field.LAYER)) {
            SortedMap<Key, EventBlock> runs = summary.timeline.totals();
            tables.write(LayerTable.of(run, axes), layers);
            tables.write(
                    HistoryTables.runs(run, layout.isOrdered(), plan.setup().conditions()),
                    List.copyOf(runs.entrySet()));
            tables.write(
                    HistoryTables.conditions(
                            run,
                            layout.isOrdered(),
                            plan.detector(),
                            learned == null ? List.of() : learned.alignment().layers()),
                    SteadyPeriod.of(
                            new Conditions(plan.detector()).withPeriods(following.periods()),
                            runs,
                            summary.calibration.runs()));
        }
        if (plan.calibrates()) {
            tables.write(HistoryTables.gains(run), summary.calibration.runs());
        }
        if (!sensors.isEmpty()) {
            tables.write(SensorTables.sensors(run, plan.setup().conditions()), sensors);
            tables.write(SensorTables.pixelMaps(run), SensorTables.MapRow.of(sensors));
        }
    }

    public void record(Manifest manifest) {
        int dimension = plan.dimension();
        manifest.put("settings", settings().all());
        manifest.put(
                "estimated",
                summary.unusable.ofAll(summary.events()).isPresent()
                        ? Map.of()
                        : settings().estimates(plan.finder(), dimension));
        manifest.put("resolution", plan.finder().resolutions(dimension));
        manifest.put("search", plan.search());
        manifest.put("key", plan.layout().key().stream().map(KeyPart::name).toList());
        manifest.put("events", summary.events());
        manifest.put("deselected_events", deselected);
        manifest.put("repeated_keys", repeated.count());
        manifest.put("repeated_key_examples", repeated.examples());
        manifest.put("statuses", summary.statuses());
        manifest.put("tracks", summary.tracks());
        manifest.put("skipped_hits", summary.skippedHits);
        manifest.put("step_seconds", summary.timing.seconds());
        manifest.put("showers", summary.showers);
        manifest.put("uncalibrated_hits", summary.uncalibrated);
    }
}
