package org.gemtrack.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.coarse.Chain;
import org.gemtrack.align.coarse.Rough;
import org.gemtrack.align.fine.Blindness;
import org.gemtrack.align.fine.Events;
import org.gemtrack.align.fine.Pose;
import org.gemtrack.align.fine.Round;
import org.gemtrack.align.fine.Task;
import org.gemtrack.align.survey.Survey;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.HotChannels;
import org.gemtrack.detector.Known;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.detector.Sorted;
import org.gemtrack.refit.Tracking;
import org.jspecify.annotations.Nullable;

/** Learns a detector from a sample of raw events: its pixels and hot channels, its placements, and its errors. */
public final class Aligner {
    /** A layer with fewer clusters on tracks is not placed. */
    private static final int FEWEST_CLUSTERS = 10;

    private final List<Sampled> sample;
    private final Description description;
    private final Anchors anchors;
    private final SortedMap<Integer, String> leftOut;

    /** The slots that are placed so far. Only those make tracks. */
    private final SortedMap<Integer, Placement> placements = new TreeMap<>();

    /** With the hot channels, and the role that each layer is to have. */
    private Detector surveyed;

    private Detector detector;
    private Clustered clustered;

    /**
     * Learns what a description leaves open. The result depends on the order of the events, but not of their hits.
     *
     * @throws Unalignable if the sample does not allow it
     */
    public static Alignment align(List<Sampled> sample, Description description, Anchors anchors) {
        return new Aligner(sample, description, anchors).align();
    }

    private Aligner(List<Sampled> sample, Description description, Anchors anchors) {
        this.sample = sample;
        this.description = description;
        this.anchors = anchors;
        var survey = new Survey(sample.stream().map(Sampled::readout).toList(), description);
        SortedMap<Integer, String> empty = Fitness.empty(survey, description, sample.size());
        leftOut = empty;
        detector = surveyed =
                survey.learned().as(sensor -> empty.containsKey(sensor.layer()) ? Sensor.Role.LEFT_OUT : sensor.role());
        Fitness.requireLayers(surveyed, survey);
        clustered = new Clustered(sample, surveyed);
        Fitness.requireEvents(clustered.events, sample.size());
    }

    private Alignment align() {
        placeByCorrelations();
        Round stack = refine(placements, anchors.beam());
        if (!placeByTracks(Sensor.Role.TRACKING).isEmpty()) {
            stack = refine(placements, anchors.beam());
        }
        if (description.hot() == null && maskStrays()) {
            stack = refine(placements, anchors.beam());
        }
        SortedMap<Integer, Pose> poses = stack.poses();
        SortedMap<Integer, Placement> underTest = placeByTracks(Sensor.Role.UNDER_TEST);
        Round last = underTest.isEmpty() ? stack : refine(underTest, null);
        if (!underTest.isEmpty()) {
            poses.putAll(last.poses());
            if (description.hot() == null) {
                maskStrays();
            }
        }
        return result(last.settled(this::known), poses, stack);
    }

    private Known known(int slot) {
        int layer = surveyed.sensor(slot).layer();
        return anchors.fixed().contains(layer) ? description.known(layer).fixed() : description.known(layer);
    }

    private void placeByCorrelations() {
        Chain chain = clustered.chain();
        if (chain.slots().size() < 3) {
            throw Fitness.uncorrelated(surveyed, chain.slots(), clustered.events.size());
        }
        SortedMap<Integer, Rough> layers = chain.layers(this::known);
        // What the pixels leave of the widths comes from resolution and scattering in unknown parts. Each starts with
        // half.
        double scattering = Sorted.median(layers.entrySet().stream().mapToDouble(layer -> {
                    double width = layer.getValue().width().u();
                    return Math.max(
                            width / 10,
                            width
                                    - surveyed.sensor(layer.getKey())
                                                    .face()
                                                    .pitch()
                                                    .u()
                                            / 2);
                }))
                / surveyed.gap()
                / 2;
        detector = surveyed.with(
                slot -> surveyed.sensor(slot).as(Sensor.Role.LEFT_OUT).withErrors(new Pair(1, 1), scattering));
        layers.forEach((slot, rough) -> admit(slot, rough, 0.5));
    }

    /** Places the layers of some role that are not yet placed, and returns those that follow the tracks. */
    private SortedMap<Integer, Placement> placeByTracks(Sensor.Role role) {
        var placed = new TreeMap<Integer, Placement>();
        int[] slots = IntStream.range(0, surveyed.size())
                .filter(slot -> surveyed.sensor(slot).role() == role && !placements.containsKey(slot))
                .toArray();
        Detector before = detector;
        List<Events.Found> tracks = slots.length == 0 ? List.of() : tracks();
        for (int slot : slots) {
            Rough rough = Rough.byTracks(before, slot, clustered.events.clusters(), Crossings.of(tracks, before, slot));
            if (rough == null) {
                leftOut.put(
                        surveyed.sensor(slot).layer(),
                        "its hits do not follow the other layers' tracks; its events may be out of step");
            } else {
                admit(slot, rough, 1);
                placed.put(slot, Placement.mounted(rough.mounting()));
            }
        }
        if (role == Sensor.Role.TRACKING && 2 * placements.size() <= surveyed.tracking().length) {
            throw Fitness.uncorrelated(surveyed, placements.keySet(), clustered.events.size());
        }
        return placed;
    }

    private void admit(int slot, Rough rough, double shareOfWidth) {
        Sensor sensor = detector.sensor(slot);
        if (!known(slot).allows(rough.mounting())) {
            throw new Unalignable(String.format(
                    "the hits of layer %d say mirrored = %s and quarter-turns = %d, which its settings or align.fixed forbid",
                    sensor.layer(),
                    rough.mounting().mirrored(),
                    rough.mounting().quarterTurns()));
        }
        placements.put(slot, Placement.mounted(rough.mounting()));
        Pair width = rough.width().times(shareOfWidth),
                pixel = sensor.face().pitch().times(1 / Math.sqrt(12));
        Pair resolution =
                description.axes().resolution(new Pair(Math.max(width.u(), pixel.u()), Math.max(width.v(), pixel.v())));
        replace(slot, sensor.as(Sensor.Role.TRACKING).at(rough.frame()).withErrors(resolution, sensor.scattering()));
    }

    private void replace(int slot, Sensor sensor) {
        Detector old = detector;
        detector = old.with(other -> other == slot ? sensor : old.sensor(other));
    }

    private Round refine(SortedMap<Integer, Placement> moving, @Nullable Pair beam) {
        Task.Outcome outcome =
                new Task(this::known, beam, clustered.finest()).run(detector, moving, clustered.events, fewest());
        Round round = outcome.last();
        if (round == null || !outcome.settled()) {
            Fitness.requireFree(moving.keySet().stream()
                    .filter(slot -> known(slot).holdsAny())
                    .map(slot -> surveyed.sensor(slot).layer())
                    .toList());
            throw round == null
                    ? Fitness.tooFewTracks(outcome.tracks() + " were found in " + clustered.events.size() + " events")
                    : Fitness.unsettled(round.detector(), clustered.events, fewest());
        }
        detector = round.detector();
        placements.putAll(round.placements());
        return round;
    }

    /** Half of the layers that an event usually lights, or a third of many, which spares the search most chance tracks. */
    private int fewest() {
        double lit = Sorted.median(clustered.events.clusters().stream()
                .mapToDouble(event -> Arrays.stream(detector.tracking())
                        .filter(slot -> event.count(slot) > 0)
                        .count()));
        return Math.max(3, Math.min((int) lit / 2 + 1, Math.max(6, (int) lit / 3)));
    }

    private List<Events.Found> tracks() {
        return clustered.events.tracks(detector, 2 * Tracking.TAILS, fewest(), Integer.MAX_VALUE);
    }

    /** Returns whether there were any more hot channels. */
    private boolean maskStrays() {
        Map<Integer, List<Channel>> more = clustered.strayChannels(tracks(), detector);
        more.forEach((layer, channels) -> {
            Sensor sensor = detector.sensor(detector.slot(layer));
            replace(
                    detector.slot(layer),
                    sensor.masking(new HotChannels(Stream.concat(sensor.hot().channels().stream(), channels.stream())
                            .toList())));
        });
        if (!more.isEmpty()) {
            Detector roles = surveyed;
            surveyed = roles.with(
                    slot -> roles.sensor(slot).masking(detector.sensor(slot).hot()));
            clustered = new Clustered(sample, surveyed);
        }
        return !more.isEmpty();
    }

    private Alignment result(Round.Settled settled, SortedMap<Integer, Pose> poses, Round stack) {
        var layers = new ArrayList<AlignedLayer>();
        for (int slot = 0; slot < surveyed.size(); slot++) {
            Pose pose = poses.get(slot);
            Sensor plain = surveyed.sensor(slot), learned = settled.detector().sensor(slot);
            if (pose != null && pose.strained() && known(slot).holdsAny()) {
                Fitness.requireFree(List.of(plain.layer()));
            }
            if (pose != null && pose.clusters() < FEWEST_CLUSTERS) {
                leftOut.put(plain.layer(), "only " + pose.clusters() + " of its clusters are on tracks");
                pose = null;
            }
            Sensor sensor = learned.masking(plain.hot()).as(pose == null ? Sensor.Role.LEFT_OUT : plain.role());
            double[] errors = settled.errors().get(slot);
            layers.add(new AlignedLayer(
                    pose == null ? sensor.at(plain.frame()) : sensor,
                    known(slot),
                    pose,
                    new Pair(errors[0], errors[1]),
                    errors[2]));
        }
        var aligned = new Detector(
                description.axes(), layers.stream().map(AlignedLayer::sensor).toList());
        Set<Blindness> blindness = stack.blindness();
        if (anchors.beam() != null) {
            blindness.remove(Blindness.SHEAR);
        }
        SearchRules rules = SearchRules.of(aligned, clustered.events);
        return new Alignment(
                aligned,
                layers,
                leftOut,
                blindness,
                rules,
                clustered.events.size(),
                stack.tracks(),
                Comparison.of(surveyed, aligned, clustered.events, rules));
    }
}
