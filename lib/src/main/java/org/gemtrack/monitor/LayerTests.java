package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Side;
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
    /** A track may really have crossed a masked pad if it comes within this many pads of its middle. */
    public static final double NEAR_PAD = 1.5;

    private final @Nullable LayerSurvey survey;
    private final @Nullable Detector detector;
    private final double window;
    private final Side.Listener listener;
    private final Map<R, Run> runs = new HashMap<>();

    /** That of the last event. */
    private @Nullable Run last;

    /** What a run says of a layer. */
    public record Measured(LayerTally residuals, Tests tests) implements Serializable {
        public Measured plus(Measured other) {
            return new Measured(residuals.copy().add(other.residuals), tests.plus(other.tests));
        }
    }

    /** A run's residuals are those of a probe, or else those of the crossings in a detector that is described. */
    private final class Run implements Side.Listener {
        final R name;
        final @Nullable LayerProbe probe = survey == null ? null : survey.probe();
        final SortedMap<Integer, Measured> layers = new TreeMap<>();
        final int[] numbers;
        final Measured[] measured;

        Run(R name) {
            this.name = name;
            if (probe != null) {
                probe.tallies().forEach((layer, tally) -> layers.put(layer, new Measured(tally, new Tests())));
            } else if (detector != null) {
                List<double[]> widths = Widths.ofResiduals(detector);
                for (int slot = 0; slot < detector.size(); slot++) {
                    layers.put(
                            detector.sensor(slot).layer(),
                            new Measured(LayerTally.of(widths.get(slot), window), new Tests()));
                }
            }
            numbers = layers.keySet().stream().mapToInt(Integer::intValue).toArray();
            measured = layers.values().toArray(Measured[]::new);
        }

        Measured of(int layer) {
            return measured[
                    layer >= 0 && layer < numbers.length && numbers[layer] == layer
                            ? layer
                            : Arrays.binarySearch(numbers, layer)];
        }

        @Override
        public void crossed(int layer, double u, double v, Side side, boolean inside, boolean passed) {
            boolean tested = inside && (probe == null || !isMasked(layer, u, v));
            if (tested) {
                of(layer).tests.add(Tests.outcome(side, passed), 1);
            }
            listener.crossed(layer, u, v, side, tested, passed);
        }
    }

    /**
     * Takes a survey, unless the detector is described; the detector, if the layers are flat; how far from a track a
     * residual counts, in its widths; and what else is told of each crossing.
     */
    public LayerTests(
            @Nullable LayerSurvey survey, @Nullable Detector detector, double window, Side.Listener listener) {
        this.survey = survey;
        this.detector = detector;
        this.window = window;
        this.listener = listener;
    }

    /** Returns the tracks that may measure a layer: the straight ones, unless the search was cut short. */
    public static List<Track> lines(Result result) {
        var lines = new ArrayList<Track>(result.tracks().size());
        for (Track track : result.tracks()) {
            if (result.status() == Status.OK && track.shape().equals(Line.FIT.label())) {
                lines.add(track);
            }
        }
        return lines;
    }

    /** Takes an event's hits before they were placed, its {@link #lines}, and its crossings if it has them. */
    public void add(R name, Hits raw, List<Track> lines, @Nullable Tracked tracked) {
        Run run = last != null && last.name.equals(name) ? last : runs.computeIfAbsent(name, Run::new);
        last = run;
        if (run.probe != null) {
            run.probe.addAndTell(raw, lines, run);
        } else if (tracked != null && detector != null) {
            Detector described = detector;
            tracked.forEachCrossing(
                    crossing -> add(run, described.sensor(crossing.slot()).layer(), crossing));
        }
    }

    private void add(Run run, int layer, Crossing crossing) {
        Crossing.Match match = crossing.match();
        Side side = crossing.side();
        if (side != null) {
            run.crossed(layer, crossing.local().u(), crossing.local().v(), side, crossing.tested(), match != null);
        }
        if (crossing.tested()) {
            run.of(layer).residuals.addTest(match == null ? null : match.residual());
        }
    }

    private boolean isMasked(int layer, double u, double v) {
        int slot = detector == null ? -1 : detector.slot(layer);
        if (detector == null
                || slot < 0
                || detector.sensor(slot).hot().channels().isEmpty()) {
            return false;
        }
        Pair reach = detector.sensor(slot).cell().times(NEAR_PAD);
        return detector.sensor(slot).hot().isNear(u, v, reach.u(), reach.v());
    }

    /** Visits what each run says, by layer. */
    public void forEachRun(BiConsumer<R, Map<Integer, Measured>> visitor) {
        runs.values().forEach(run -> visitor.accept(run.name, run.layers));
    }
}
