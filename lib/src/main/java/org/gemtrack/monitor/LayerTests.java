package org.gemtrack.monitor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.gemtrack.detector.Detector;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.layer.LayerProbe;
import org.gemtrack.layer.LayerSurvey;
import org.gemtrack.layer.LayerTally;
import org.gemtrack.refit.Crossing;
import org.gemtrack.refit.Tracked;
import org.gemtrack.refit.Widths;
import org.gemtrack.shape.Line;
import org.jspecify.annotations.Nullable;

/**
 * Tests layers with tracks, and tallies each run apart. For one thread.
 *
 * @param <R> what names a run
 */
public final class LayerTests<R> {
    private final @Nullable LayerSurvey survey;
    private final @Nullable Detector detector;
    private final double window;
    private final List<double[]> widths;
    private final Map<R, Run<R>> runs = new HashMap<>();

    /** That of the last event. */
    private @Nullable Run<R> last;

    /** A run's tallies are those of a probe, or else by slot of a detector that is described. */
    private record Run<R>(R name, @Nullable LayerProbe probe, List<LayerTally> slots) {}

    /** Takes a survey or else a detector that is described, and how far from a track a residual counts, in its widths. */
    public LayerTests(@Nullable LayerSurvey survey, @Nullable Detector detector, double window) {
        this.survey = survey;
        this.detector = detector;
        this.window = window;
        widths = detector == null ? List.of() : Widths.ofResiduals(detector);
    }

    /** Returns the tracks that may measure a layer: the straight ones, unless the search was cut short. */
    public static List<Track> lines(Result result) {
        var lines = new ArrayList<Track>();
        for (Track track : result.tracks()) {
            if (result.status() == Status.OK && track.shape().equals(Line.FIT.label())) {
                lines.add(track);
            }
        }
        return lines;
    }

    /** Takes an event's hits before they were placed, its {@link #lines}, and its crossings if it has them. */
    public void add(R name, Hits raw, List<Track> lines, @Nullable Tracked tracked) {
        Run<R> run = last != null && last.name.equals(name) ? last : runs.computeIfAbsent(name, this::start);
        last = run;
        if (run.probe != null) {
            run.probe.add(raw, lines);
        } else if (tracked != null) {
            tracked.forEachTest(crossing -> {
                Crossing.Match match = crossing.match();
                run.slots.get(crossing.slot()).addTest(match == null ? null : match.residual());
            });
        }
    }

    private Run<R> start(R name) {
        return new Run<>(
                name,
                survey == null ? null : survey.probe(),
                widths.stream().map(width -> LayerTally.of(width, window)).toList());
    }

    /** Visits each run's tallies, which are by layer. */
    public void forEachRun(BiConsumer<R, Map<Integer, LayerTally>> visitor) {
        for (Run<R> run : runs.values()) {
            Map<Integer, LayerTally> layers = run.probe == null ? new HashMap<>() : run.probe.tallies();
            for (int slot = 0; detector != null && slot < detector.size(); slot++) {
                layers.put(detector.sensor(slot).layer(), run.slots.get(slot));
            }
            visitor.accept(run.name, layers);
        }
    }
}
