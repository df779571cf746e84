package org.gemtrack.align;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.align.coarse.CoarseBeam;
import org.gemtrack.align.coarse.CoarsePlacement;
import org.gemtrack.align.fine.BeamFit;
import org.gemtrack.align.fine.FineAlignment;
import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.align.fine.Iteration;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.Roles;
import org.gemtrack.detector.Scatterer;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.HotChannelFinder;
import org.gemtrack.survey.Survey;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TimeReference;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;
import org.jspecify.annotations.Nullable;

/**
 * Learns a detector from a sample of raw events.
 *
 * <ol>
 *   <li>A {@link Survey} of the hits gives each layer's extent, pitch and hottest channels.
 *   <li>A {@link CoarsePlacement} puts the layers roughly in line, by how their clusters correlate. It needs no tracks.
 *   <li>The {@link FineAlignment} finds tracks, and fits the beam, placements, resolutions and scattering to them.
 *   <li>The tracks show more: layers that correlations missed, hot channels and unseen scatterers. Each is fitted in turn.
 *   <li>The layers under test are placed by the tracks, and move no other.
 * </ol>
 */
public final class Aligner {
    /** A layer with fewer clusters on tracks is not placed. */
    private static final int FEWEST_CLUSTERS = 10;

    private final List<Readout> events;
    private final Description description;
    private final Anchors anchors;
    private final SortedMap<SensorId, String> leftOut;
    private final Set<SensorId> binary;

    /** With the hot channels, and the role that each layer is to have. */
    private Detector surveyed;

    /** As far as it is learned. Every layer that is placed makes tracks, and every other counts as left out. */
    private Setup setup;

    private AlignmentSample sample;

    /**
     * Learns what a description leaves open. The result depends on the order of the events, but not of their hits.
     *
     * @throws Unalignable if the sample does not allow it
     */
    public static Alignment align(List<Readout> sample, Description description, Anchors anchors) {
        return new Aligner(sample, description, anchors).align();
    }

    private Aligner(List<Readout> events, Description description, Anchors anchors) {
        this.events = events;
        this.description = description;
        this.anchors = anchors;
        var survey = new Survey(events, description);
        leftOut = Prerequisites.empty(survey, description, events.size());
        Set<SensorId> empty = leftOut.keySet();
        binary = survey.binary();
        surveyed = survey.learned().as(sensor -> empty.contains(sensor.id()) ? Sensor.Role.LEFT_OUT : sensor.role());
        Prerequisites.requireLayers(surveyed);
        sample = new AlignmentSample(events, surveyed);
        Prerequisites.requireEvents(sample, events.size());
        setup = Setup.forLearning(new Conditions(surveyed), 3, TrackingRules.TAILS);
    }

    private Alignment align() {
        placeByCorrelations();
        Iteration telescope = refineAll();
        Prerequisites.requireAboveChance(setup, sample.events);
        if (!placeByTracks(Sensor.Role.TRACKING).isEmpty()) {
            telescope = refineAll();
        }
        if (maskStrays()) {
            telescope = refineAll();
        }
        // The layers were first placed without a scatterer, which blurs it. So it is fitted twice.
        for (int round = 0; round < 2 && findScatterers(); round++) {
            telescope = refineAll();
        }
        Iteration.Placements placements = telescope.placements();
        Set<Integer> underTest = placeByTracks(Sensor.Role.UNDER_TEST);
        Iteration whole = underTest.isEmpty() ? telescope : refine(underTest, null);
        if (!underTest.isEmpty()) {
            placements.bySlot().putAll(whole.placements().bySlot());
            // Only now do the strays of a layer under test show. It moves no other layer, so nothing is fitted again.
            maskStrays();
        }
        return result(whole.withGivenWidths(), placements, telescope.tracks());
    }

    private GivenPlacement given(int slot) {
        SensorId id = surveyed.sensor(slot).id();
        GivenPlacement given = description.given(id).placement();
        return id.isAmong(anchors.fixed()) ? GivenPlacement.of(given.orNominal()) : given;
    }

    private Set<Integer> placed() {
        return Arrays.stream(setup.detector().tracking()).boxed().collect(Collectors.toCollection(TreeSet::new));
    }

    private void placeByCorrelations() {
        SortedMap<Integer, CoarsePlacement> layers = sample.prealign(this::given);
        if (layers.size() < 3) {
            throw Prerequisites.uncorrelated(surveyed, layers.keySet(), sample.size());
        }
        // A correlation is wider than the pixels explain. The excess is resolution and scattering in unknown parts, so
        // each starts with half of it.
        double excess = Quantiles.median(layers.entrySet().stream().mapToDouble(layer -> {
            double width = layer.getValue().width().u(),
                    pitch = surveyed.sensor(layer.getKey()).pitch().u();
            return Math.max(width / 10, width - pitch / 2);
        }));
        double scattering = excess / 2 / surveyed.gap();
        setup = setup.with(
                surveyed.map(sensor -> sensor.as(Sensor.Role.LEFT_OUT).withErrors(sensor.resolution(), scattering)));
        layers.forEach((slot, coarse) -> admit(slot, coarse, 0.5));
        setup = setup.with(setup.detector().with(CoarseBeam.of(setup.detector(), sample.clusters)));
    }

    /** Places the layers of some role that are not yet placed, and returns those that follow the tracks. */
    private Set<Integer> placeByTracks(Sensor.Role role) {
        Detector before = setup.detector();
        int[] slots = IntStream.range(0, surveyed.size())
                .filter(slot -> surveyed.sensor(slot).role() == role
                        && !before.sensor(slot).tracks())
                .toArray();
        List<TrackedEvent> tracked = slots.length == 0 ? List.of() : Tracker.trackAll(setup, sample.events);
        var following = new TreeSet<Integer>();
        for (int slot : slots) {
            CoarsePlacement coarse = CoarsePlacement.byTracks(before, slot, tracked, sample.clusters);
            if (coarse == null) {
                leftOut.put(
                        surveyed.sensor(slot).id(),
                        "its hits do not follow the other layers' tracks; its events may be out of step");
            } else {
                admit(slot, coarse, 1);
                following.add(slot);
            }
        }
        if (role == Sensor.Role.TRACKING && 2 * placed().size() <= surveyed.tracking().length) {
            throw Prerequisites.uncorrelated(surveyed, placed(), sample.size());
        }
        return following;
    }

    private void admit(int slot, CoarsePlacement coarse, double shareOfWidth) {
        Sensor sensor = setup.detector().sensor(slot);
        if (!given(slot).allows(coarse.mounting())) {
            throw new Unalignable(String.format(
                    "the hits of layer %s say mirrored = %s and quarter-turns = %d, which its settings or align.fixed forbid",
                    sensor.id(), coarse.mounting().mirrored(), coarse.mounting().quarterTurns()));
        }
        Vector2 ofPixel = sensor.pitch().times(1 / Math.sqrt(12));
        setup = setup.with(
                setup.detector().with(slot, coarse.applyTo(sensor, description.axes(), shareOfWidth, ofPixel)));
    }

    private Iteration refineAll() {
        return refine(placed(), anchors.beam());
    }

    private Iteration refine(Set<Integer> moving, @Nullable Vector2 beam) {
        setup = Setup.forLearning(
                setup.conditions(),
                sample.fewestSensors(setup.detector()),
                setup.rules().tails());
        FineAlignment.Outcome outcome =
                new FineAlignment(this::given, beam, sample.finest()).run(setup, moving, sample.events);
        Iteration last = outcome.last();
        if (last == null || !outcome.settled()) {
            Prerequisites.refuseIfHeld(moving.stream()
                    .filter(slot -> given(slot).holdsAny())
                    .map(slot -> surveyed.sensor(slot).id())
                    .toList());
            throw last == null
                    ? Prerequisites.tooFewTracks(outcome.tracks() + " were found in " + sample.size() + " events")
                    : Prerequisites.unsettled(last.learned(), sample.events);
        }
        setup = last.learned();
        return last;
    }

    /** Masks the channels that the hits on no track show to be hot, and returns whether there were any. */
    private boolean maskStrays() {
        Detector before = setup.detector();
        Detector masked = description.findsHot()
                ? new Survey(sample.events, description)
                        .withStraysMasked(before, setup.hitsOnTracks(sample.events), HotChannelFinder.WITH_TRACKS)
                : before;
        if (IntStream.range(0, masked.size())
                .allMatch(slot ->
                        masked.sensor(slot).hot().equals(before.sensor(slot).hot()))) {
            return false;
        }
        setup = setup.with(masked);
        surveyed =
                surveyed.map(sensor -> sensor.masking(masked.sensor(sensor.id()).mask()));
        sample = new AlignmentSample(events, surveyed);
        return true;
    }

    /** Returns whether the tracks show any passive layer to be other than it was taken for. */
    private boolean findScatterers() {
        List<Scatterer> before = setup.detector().scatterers();
        setup = setup.with(ScattererSearch.complete(setup, sample.events));
        return !setup.detector().scatterers().equals(before);
    }

    private Alignment result(Iteration.Widths widths, Iteration.Placements placements, int tracks) {
        placements.bySlot().entrySet().removeIf(layer -> !isPlaced(layer.getKey(), layer.getValue()));
        Detector fitted = widths.detector()
                .with(slot -> widths.detector()
                        .sensor(slot)
                        .masking(surveyed.sensor(slot).mask())
                        .as(placements.bySlot().containsKey(slot) ? Sensor.Role.TRACKING : Sensor.Role.LEFT_OUT));
        setup = setup.with(ElectronicsFit.applyTo(setup.with(fitted), sample.events));
        // From here on, a layer under test has no part in the tracks.
        List<TrackedEvent> withAll = sample.track(setup);
        setup = setup.with(setup.detector()
                .as(sensor -> sensor.tracks() ? surveyed.sensor(sensor.id()).role() : sensor.role()));
        setup = new BeamFit(setup, sample.trackEachRun(setup)).applyTo(setup);
        SearchRules rules = SearchRules.of(setup, sample);
        setup = Setup.forLearning(setup.conditions(), rules.fewestLayers(), rules.tails());
        List<TrackedEvent> tracked = sample.track(setup);
        List<AlignedLayer> layers = IntStream.range(0, surveyed.size())
                .mapToObj(slot -> {
                    Sensor sensor = setup.detector().sensor(slot);
                    double[] errors = widths.errors().get(slot);
                    return new AlignedLayer(
                            sensor.withEfficiency(SearchRules.efficiency(withAll, slot, rules.fewestLayers())),
                            description.given(sensor.id()).with(given(slot)),
                            placements.bySlot().get(slot),
                            new Vector2(errors[0], errors[1]),
                            errors[2]);
                })
                .toList();
        Roles roles = description
                .roles()
                .plus(
                        leftOut.keySet(),
                        binary,
                        SplitEvents.among(events, tracked, setup.detector()),
                        TimeReference.learnWindows(setup.detector(), tracked));
        Conditions learned = LearnedValues.of(setup.conditions(), layers, roles);
        return new Alignment(
                learned,
                layers.stream()
                        .map(layer ->
                                layer.with(learned.base().sensor(layer.sensor().id())))
                        .toList(),
                leftOut,
                placements.weakModes(),
                setup.detector().scatterers().stream()
                        .skip(description.passive().size())
                        .map(Scatterer::layer)
                        .toList(),
                rules,
                sample.size(),
                tracks,
                BeforeAndAfter.of(surveyed, tracked));
    }

    private boolean isPlaced(int slot, FittedPlacement fitted) {
        SensorId id = surveyed.sensor(slot).id();
        Prerequisites.refuseIfHeld(fitted.strained() && given(slot).holdsAny() ? List.of(id) : List.of());
        if (fitted.clusters() < FEWEST_CLUSTERS) {
            leftOut.put(id, "only " + fitted.clusters() + " of its clusters are on tracks");
        }
        return fitted.clusters() >= FEWEST_CLUSTERS;
    }
}
