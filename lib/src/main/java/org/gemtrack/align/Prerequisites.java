package org.gemtrack.align;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.fine.FineAlignment;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.survey.Survey;
import org.gemtrack.trackfit.Trajectory;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;

/** Checks that a sample has what an alignment needs, and finds the layers that have nothing to give. */
final class Prerequisites {
    /** A layer with fewer hits cannot be placed. */
    private static final int FEWEST_HITS = 10;

    private static final int TRACKS_COMPARED = 1000;

    /** Tracks are chance if mixed events give this share of their number. */
    private static final double AS_GOOD = 0.8;

    private Prerequisites() {}

    /** Returns the layers that are empty, or nearly, with what was seen of each. */
    static SortedMap<SensorId, String> empty(Survey survey, Description description, int events) {
        NavigableSet<SensorId> sensors = survey.numbers();
        // Where layers are numbered in a row, a gap is a layer that gave nothing.
        if (sensors.size() >= 3
                && sensors.stream().noneMatch(SensorId::isSide)
                && (long) sensors.last().number() - sensors.first().number() + 1 <= sensors.size() * 4L / 3) {
            IntStream.range(sensors.first().number(), sensors.last().number())
                    .filter(number -> description.passive().stream().noneMatch(layer -> layer.layer() == number))
                    .forEach(number -> sensors.add(SensorId.of(number)));
        }
        var empty = new TreeMap<SensorId, String>();
        for (SensorId layer : sensors) {
            int hits = survey.hits(layer);
            if (hits < FEWEST_HITS && description.roles().of(layer) != Sensor.Role.LEFT_OUT) {
                empty.put(
                        layer,
                        "it has " + (hits == 0 ? "no" : "only " + hits) + " hits in a sample of " + events + " events");
            }
        }
        return empty;
    }

    static void requireLayers(Detector detector) {
        List<SensorId> layers =
                layers(detector, Arrays.stream(detector.tracking()).boxed());
        if (layers.size() < 3) {
            throw new Unalignable("it needs three layers that make tracks, and there "
                    + (layers.isEmpty()
                            ? "are none"
                            : (layers.size() == 1 ? "is only layer " : "are only layers ") + list(layers))
                    + " with " + FEWEST_HITS + " hits or more");
        }
        for (int axis = 0; axis < detector.axes().across(); axis++) {
            int other = 1 - axis;
            if (Arrays.stream(detector.tracking())
                            .filter(slot -> detector.sensor(slot).face().view() != other)
                            .count()
                    < 3) {
                throw new Unalignable("it needs three layers that measure " + "xy".charAt(axis)
                        + ", and the strips and pixels have fewer");
            }
        }
        if (!detector.isPlanar()) {
            throw new Unalignable(Survey.whyNotPlanar(detector));
        } else if (Arrays.stream(detector.tracking())
                        .mapToDouble(slot -> detector.sensor(slot).depth())
                        .distinct()
                        .count()
                < 3) {
            throw new Unalignable(
                    "the layers are not at three different depths; give each its z, in the input or by input.offsets.z");
        }
    }

    static void requireEvents(AlignmentSample sample, int sampled) {
        if (sample.size() < FineAlignment.FEWEST_TRACKS / 3) {
            String lit = sample.lit + " of " + sampled + " events have hits in three layers or more";
            throw tooFewTracks(
                    sample.lit == sample.size()
                            ? "only " + lit
                            : lit + ", but " + (sample.lit - sample.size())
                                    + " of those are showers or far more crowded than the rest");
        }
    }

    /** Throws if some layers that do not fit the tracks are held by the user. */
    static void refuseIfHeld(List<SensorId> held) {
        if (!held.isEmpty()) {
            throw new Unalignable("the tracks contradict the place that layer " + list(held)
                    + " is held in; fix fewer layers in align.fixed, or remove their settings under detector.layers");
        }
    }

    /** Errors as wide as the beam make tracks of anything, which is no alignment. Pixels as wide are no one's fault. */
    static void requireAboveChance(Setup learned, List<Readout> events) {
        if (learned.detector().sensors().stream()
                        .anyMatch(sensor -> sensor.tracks()
                                && sensor.resolution().u() > sensor.pitch().u())
                && isChance(learned, events)) {
            throw uncorrelated(learned.detector(), Set.of(), events.size());
        }
    }

    /** In a soft and narrow beam, a search accepts mixed events too. So they must also give half as many of the better tracks. */
    private static boolean isChance(Setup setup, List<Readout> events) {
        List<TrackedEvent> real = Tracker.trackFirst(setup, events, TRACKS_COMPARED);
        ToDoubleFunction<Trajectory> misfit = track -> track.chi2() * Math.pow(track.softness(), 2) / track.ndf();
        double median = Quantiles.median(
                real.stream().flatMap(TrackedEvent::trajectories).mapToDouble(misfit));
        double[] mixed = Tracker.trackMixed(setup, events.subList(0, real.size())).stream()
                .flatMap(TrackedEvent::trajectories)
                .mapToDouble(misfit)
                .toArray();
        double likeReal = AS_GOOD * TrackedEvent.tracks(real);
        return mixed.length > likeReal
                && Arrays.stream(mixed).filter(each -> each <= median).count() > likeReal / 4;
    }

    static Unalignable unsettled(Setup setup, List<Readout> events) {
        return isChance(setup, events)
                ? uncorrelated(setup.detector(), Set.of(), events.size())
                : new Unalignable(
                        "the layers' places did not settle; the detector may have moved within the input, or its tracks are not straight");
    }

    static Unalignable tooFewTracks(String seen) {
        return new Unalignable(
                "there are too few tracks: " + seen + ", and it needs " + FineAlignment.FEWEST_TRACKS + " tracks");
    }

    static Unalignable uncorrelated(Detector detector, Set<Integer> placed, int events) {
        String seen = placed.isEmpty()
                ? "the layers are not correlated: in " + events
                        + " events, they agree no better than layers of different events do"
                : "only layers " + list(layers(detector, placed.stream())) + " are correlated with each other, in "
                        + events + " events";
        String remedy = placed.size() >= 3 ? ". To align those alone, name the others in detector.left-out" : "";
        return new Unalignable(seen + "; the layers' events may be out of step, or there are too few tracks" + remedy);
    }

    private static List<SensorId> layers(Detector detector, Stream<Integer> slots) {
        return slots.map(slot -> detector.sensor(slot).id()).toList();
    }

    private static String list(List<SensorId> layers) {
        return layers.stream().map(String::valueOf).collect(Collectors.joining(", "));
    }
}
