package org.gemtrack.align;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gemtrack.align.coarse.CoarsePlacement;
import org.gemtrack.align.coarse.Prealignment;
import org.gemtrack.align.fine.ClusteredEvents;
import org.gemtrack.align.fine.FineAlignment;
import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.align.fine.Iteration;
import org.gemtrack.align.fine.WeakMode;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerOverrides;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.HotChannelFinder;
import org.gemtrack.survey.Survey;
import org.gemtrack.trackfit.TimeReference;
import org.gemtrack.tracking.TrackingRules;
import org.jspecify.annotations.Nullable;

/**
 * Learns a detector from a sample of raw events, in four stages.
 *
 * <ol>
 *   <li>A {@link Survey} of the hits gives each layer's extent, pitch and hottest channels.
 *   <li>The {@link Prealignment} places the layers roughly, by how their clusters correlate. It needs no tracks.
 *   <li>The {@link FineAlignment} finds tracks, and fits placements, resolutions and scattering to them, until they settle.
 *   <li>Layers that correlations missed, and those under test, are placed by those tracks and refined in turn.
 * </ol>
 */
public final class Aligner {
    /** A layer with fewer clusters on tracks is not placed. */
    private static final int FEWEST_CLUSTERS = 10;

    private final List<Readout> sample;

    private final Description description;
    private final Anchors anchors;
    private final SortedMap<Integer, String> leftOut;
    private final Set<Integer> binary;

    /** The slots that are placed so far. Only those make tracks. */
    private final SortedMap<Integer, Placement> placements = new TreeMap<>();

    /** With the hot channels, and the role that each layer is to have. */
    private Detector surveyed;

    /** As far as it is aligned. A layer that is not yet placed counts as left out. */
    private Detector detector;

    private AlignmentSample clustered;

    /**
     * Learns what a description leaves open. The result depends on the order of the events, but not of their hits.
     *
     * @throws Unalignable if the sample does not allow it
     */
    public static Alignment align(List<Readout> sample, Description description, Anchors anchors) {
        return new Aligner(sample, description, anchors).align();
    }

    private Aligner(List<Readout> sample, Description description, Anchors anchors) {
        this.sample = sample;
        this.description = description;
        this.anchors = anchors;
        var survey = new Survey(sample, description);
        leftOut = Prerequisites.empty(survey, description, sample.size());
        Set<Integer> empty = leftOut.keySet();
        binary = survey.binary();
        detector = surveyed =
                survey.learned().as(sensor -> empty.contains(sensor.layer()) ? Sensor.Role.LEFT_OUT : sensor.role());
        Prerequisites.requireLayers(surveyed);
        clustered = new AlignmentSample(sample, surveyed);
        Prerequisites.requireEvents(clustered.events, clustered.lit, sample.size());
    }

    private Alignment align() {
        placeByCorrelations();
        Iteration telescope = refine(placements, anchors.beam());
        if (!placeByTracks(Sensor.Role.TRACKING).isEmpty()) {
            telescope = refine(placements, anchors.beam());
        }
        if (description.findsHot() && maskStrays()) {
            telescope = refine(placements, anchors.beam());
        }
        SortedMap<Integer, FittedPlacement> fittedPlacements = telescope.fittedPlacements();
        SortedMap<Integer, Placement> underTest = placeByTracks(Sensor.Role.UNDER_TEST);
        Iteration whole = underTest.isEmpty() ? telescope : refine(underTest, null);
        if (!underTest.isEmpty()) {
            fittedPlacements.putAll(whole.fittedPlacements());
            // Only now do the strays of a layer under test show. It moves no other layer, so nothing is fitted again.
            if (description.findsHot()) {
                maskStrays();
            }
        }
        return result(whole.refitWidths(this::overrides), fittedPlacements, telescope);
    }

    private LayerOverrides overrides(int slot) {
        int layer = surveyed.sensor(slot).layer();
        return anchors.fixed().contains(layer) ? description.given(layer).fixed() : description.given(layer);
    }

    private void placeByCorrelations() {
        SortedMap<Integer, CoarsePlacement> layers =
                CoarsePlacement.nearNominal(surveyed, clustered.prealign(this::overrides));
        if (layers.size() < 3) {
            throw Prerequisites.uncorrelated(surveyed, layers.keySet(), clustered.events.size());
        }
        // A correlation is wider than the pixels explain. The excess is resolution and scattering in unknown parts, so
        // each starts with half of it.
        double excess = Quantiles.median(layers.entrySet().stream().mapToDouble(layer -> {
            double width = layer.getValue().width().u(),
                    pitch = surveyed.sensor(layer.getKey()).pitch().u();
            return Math.max(width / 10, width - pitch / 2);
        }));
        double scattering = excess / 2 / surveyed.gap();
        detector = surveyed.with(
                slot -> surveyed.sensor(slot).as(Sensor.Role.LEFT_OUT).withErrors(new Vector2(1, 1), scattering));
        layers.forEach((slot, coarse) -> admit(slot, coarse, 0.5));
    }

    /** Places the layers of some role that are not yet placed, and returns those that follow the tracks. */
    private SortedMap<Integer, Placement> placeByTracks(Sensor.Role role) {
        var placed = new TreeMap<Integer, Placement>();
        int[] slots = IntStream.range(0, surveyed.size())
                .filter(slot -> surveyed.sensor(slot).role() == role && !placements.containsKey(slot))
                .toArray();
        Detector before = detector;
        List<ClusteredEvents.Found> tracks = slots.length == 0 ? List.of() : tracks();
        for (int slot : slots) {
            CoarsePlacement coarse = CoarsePlacement.byTracks(
                    before, slot, clustered.events.clusters(), ClusteredEvents.crossings(tracks, before, slot));
            if (coarse == null) {
                leftOut.put(
                        surveyed.sensor(slot).layer(),
                        "its hits do not follow the other layers' tracks; its events may be out of step");
            } else {
                admit(slot, coarse, 1);
                placed.put(slot, placements.get(slot));
            }
        }
        if (role == Sensor.Role.TRACKING && 2 * placements.size() <= surveyed.tracking().length) {
            throw Prerequisites.uncorrelated(surveyed, placements.keySet(), clustered.events.size());
        }
        return placed;
    }

    /** Every layer makes tracks while it is fitted, even one under test. The result gives it its role back. */
    private void admit(int slot, CoarsePlacement coarse, double shareOfWidth) {
        Sensor sensor = detector.sensor(slot);
        if (!overrides(slot).allows(coarse.mounting())) {
            throw new Unalignable(String.format(
                    "the hits of layer %d say mirrored = %s and quarter-turns = %d, which its settings or align.fixed forbid",
                    sensor.layer(),
                    coarse.mounting().mirrored(),
                    coarse.mounting().quarterTurns()));
        }
        placements.put(slot, Placement.mounted(coarse.mounting()));
        Vector2 width = coarse.width().times(shareOfWidth),
                pixel = sensor.pitch().times(1 / Math.sqrt(12));
        Vector2 resolution = description
                .axes()
                .resolution(new Vector2(Math.max(width.u(), pixel.u()), Math.max(width.v(), pixel.v())));
        detector = detector.with(
                slot, sensor.as(Sensor.Role.TRACKING).at(coarse.frame()).withErrors(resolution, sensor.scattering()));
    }

    private Iteration refine(SortedMap<Integer, Placement> moving, @Nullable Vector2 beam) {
        FineAlignment.Outcome outcome = new FineAlignment(this::overrides, beam, clustered.finest())
                .run(detector, moving, clustered.events, fewestLayers());
        Iteration iteration = outcome.last();
        if (iteration == null || !outcome.settled()) {
            Prerequisites.refuseIfHeld(moving.keySet().stream()
                    .filter(slot -> overrides(slot).holdsAny())
                    .map(slot -> surveyed.sensor(slot).layer())
                    .toList());
            throw iteration == null
                    ? Prerequisites.tooFewTracks(
                            outcome.tracks() + " were found in " + clustered.events.size() + " events")
                    : Prerequisites.unsettled(iteration.detector(), clustered.events, fewestLayers());
        }
        detector = iteration.detector();
        placements.putAll(iteration.placements());
        return iteration;
    }

    /**
     * Returns the layers that a track needs: over half of those that an event usually has hits in, but no more than six or a third of them, whichever is larger. Two sides of strips count as one of the six. That spares the search most chance tracks.
     */
    private int fewestLayers() {
        double lit = Quantiles.median(
                clustered.events.clusters().stream().mapToDouble(event -> event.layers(detector.tracking())));
        return Math.max(3, Math.min((int) lit / 2 + 1, Math.max(detector.hasStrips() ? 12 : 6, (int) lit / 3)));
    }

    private List<ClusteredEvents.Found> tracks() {
        return clustered.events.tracks(detector, 2 * TrackingRules.TAILS, fewestLayers(), Integer.MAX_VALUE);
    }

    /** Masks the channels that the hits on no track show to be hot, and returns whether there were any. */
    private boolean maskStrays() {
        Detector before = detector;
        Detector masked = new Survey(clustered.readouts, description)
                .withStraysMasked(before, clustered.hitsOn(tracks()), HotChannelFinder.WITH_TRACKS);
        IntPredicate changed = slot ->
                masked.sensor(slot).hot().size() > before.sensor(slot).hot().size();
        if (IntStream.range(0, masked.size()).noneMatch(changed)) {
            return false;
        }
        Detector roles = surveyed;
        detector = masked;
        surveyed = roles.with(
                slot -> roles.sensor(slot).masking(masked.sensor(slot).mask()));
        clustered = new AlignmentSample(sample, surveyed);
        return true;
    }

    private Alignment result(
            Iteration.Widths widths, SortedMap<Integer, FittedPlacement> fittedPlacements, Iteration telescope) {
        var layers = new ArrayList<AlignedLayer>();
        for (int slot = 0; slot < surveyed.size(); slot++) {
            FittedPlacement fitted = fittedPlacements.get(slot);
            Sensor plain = surveyed.sensor(slot), learned = widths.detector().sensor(slot);
            if (fitted != null && fitted.strained() && overrides(slot).holdsAny()) {
                Prerequisites.refuseIfHeld(List.of(plain.layer()));
            }
            if (fitted != null && fitted.clusters() < FEWEST_CLUSTERS) {
                leftOut.put(plain.layer(), "only " + fitted.clusters() + " of its clusters are on tracks");
                fitted = null;
            }
            Sensor sensor = learned.masking(plain.mask()).as(fitted == null ? Sensor.Role.LEFT_OUT : plain.role());
            double[] errors = widths.errors().get(slot);
            layers.add(new AlignedLayer(
                    fitted == null ? sensor.at(plain.frame()) : sensor,
                    overrides(slot),
                    fitted,
                    new Vector2(errors[0], errors[1]),
                    errors[2]));
        }
        var placed = new Detector(
                description, layers.stream().map(AlignedLayer::sensor).toList());
        if (placed.hasStrips()) {
            Prerequisites.requireAboveChance(placed, clustered.events, fewestLayers());
        }
        var aligned =
                new Detector(description.with(ElectronicsFit.of(placed, clustered, fewestLayers())), placed.sensors());
        if (sample.get(0).times() != null) {
            // The clusters' times still have the delays in them.
            clustered = new AlignmentSample(sample, aligned);
        }
        Set<WeakMode> weakModes = telescope.weakModes();
        if (anchors.beam() != null) {
            weakModes.remove(WeakMode.SHEAR);
        }
        SearchRules rules = SearchRules.of(aligned, clustered.events);
        List<BeforeAndAfter> residuals = BeforeAndAfter.of(surveyed, aligned, clustered.events, rules);
        int events = clustered.events.size();
        return new Alignment(
                aligned,
                layers,
                leftOut,
                weakModes,
                rules,
                description.roles().plus(leftOut.keySet(), binary, timeWindows(aligned, rules)),
                events,
                telescope.tracks(),
                residuals);
    }

    private Map<Integer, Vector2> timeWindows(Detector aligned, SearchRules rules) {
        var windows = new TreeMap<Integer, Vector2>();
        for (TimeReference reference : TimeReference.of(aligned)) {
            int slot = reference.slot();
            List<Vector2> residuals = ClusteredEvents.residuals(
                    clustered.events.tracks(aligned, rules.tails(), rules.fewestLayers(), SearchRules.enough(aligned)),
                    aligned,
                    slot);
            if (residuals.size() >= FineAlignment.FEWEST_TRACKS) {
                var window = new Vector2(
                        TimeReference.learn(residuals.stream().mapToDouble(Vector2::u)),
                        TimeReference.learn(residuals.stream().mapToDouble(Vector2::v)));
                windows.put(aligned.sensor(slot).layer(), aligned.axes().resolution(window));
            }
        }
        return windows;
    }
}
