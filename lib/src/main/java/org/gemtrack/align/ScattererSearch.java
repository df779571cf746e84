package org.gemtrack.align;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.fine.FineAlignment;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.GivenScatterer;
import org.gemtrack.detector.Scatterer;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.MixedEvents;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.stats.Digits;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.PeakOverBackground;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.KalmanSmoother;
import org.gemtrack.trackfit.Trajectory;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;

/**
 * Finds what stands unseen between two layers, such as a block of copper, and measures the passive layers whose thickness
 * is not known. In each gap, tracks are sought that may kink freely there. Where their kinks gather at one depth, that is a
 * scatterer. Air, hard scatters in a sensor and two particles' halves give kinks too, but not at one depth of their own.
 */
final class ScattererSearch {
    /** In radians: the kinks that the search allows for, and the narrower ones that are tried first. */
    private static final double WIDEST = 0.03;

    private static final double[] WIDTHS = {1e-4, 3e-4, 1e-3, 3e-3, 1e-2, WIDEST};

    /** The tracks of a gap have about so many clusters in all. */
    private static final int CLUSTERS = 6_000;

    private static final int MOST_SCATTERERS = 3;

    /** A depth is fitted to this share of its gap. */
    private static final double FINEST_STEP = 0.005;

    /** A scatterer must take more of the tracks than the tails of ordinary scattering do. */
    private static final double LEAST_SHARE = 0.03;

    /** If this share of the tracks is so much likelier with a scatterer, they need one even where its depth is not clear. */
    private static final double MANY = 0.1, FAR_LIKELIER = 1e3;

    /** Tracks that kink are believed if they are so many times those that the halves of unrelated events give. */
    private static final double ABOVE_CHANCE = 3;

    private final Detector without, thinned;
    private final double from, to;
    private final List<Through> tracks;
    private final double[] logsWithout;

    private record Through(Measurements event, Trajectory track) {}

    /** A scatterer, and the share of the tracks that pass through it. */
    private record Trial(Scatterer scatterer, PeakOverBackground fit) {
        double gain() {
            return 2 * fit.logLikelihood();
        }
    }

    /** Returns a setup's detector with the open thicknesses measured, and with the unseen scatterers sought anew, after the given ones. */
    static Detector complete(Setup setup, List<Readout> sample) {
        Detector detector = setup.detector()
                .withScatterers(setup.detector()
                        .scatterers()
                        .subList(0, setup.detector().description().passive().size()));
        for (GivenScatterer given : detector.description().passive()) {
            if (detector.description().isOpen(given.thickness())) {
                detector = measured(setup.with(detector), sample, given);
            }
        }
        for (int count = 0; count < MOST_SCATTERERS; count++) {
            Setup now = setup.with(detector);
            // Those that were found before have kept tracks which would now be lost.
            boolean foundBefore =
                    detector.scatterers().size() < setup.detector().scatterers().size();
            List<TrackedEvent> tracked = track(foundBefore ? setup : now, sample);
            Optional<Trial> best = gaps(detector)
                    .flatMap(gap -> new ScattererSearch(now, tracked, gap.u(), gap.v()).unseen().stream())
                    .max(Comparator.comparingDouble(Trial::gain));
            if (best.isEmpty()) {
                break;
            }
            detector = plus(thinned(detector, best.get().scatterer.depth()), best.get().scatterer);
        }
        return detector;
    }

    private static List<TrackedEvent> track(Setup setup, List<Readout> sample) {
        return Tracker.trackFirst(setup, sample, CLUSTERS / setup.detector().size());
    }

    private static Detector measured(Setup setup, List<Readout> sample, GivenScatterer given) {
        List<Scatterer> all = setup.detector().scatterers();
        Detector rest = setup.detector()
                .withScatterers(all.stream()
                        .filter(each -> each.layer() != given.layer())
                        .toList());
        var search = new ScattererSearch(
                setup.with(rest),
                track(setup.with(rest), sample),
                given.depth() - given.length() / 2,
                given.depth() + given.length() / 2);
        Scatterer open = given.in(rest.beam());
        Scatterer best = search.tracks.size() < FineAlignment.FEWEST_TRACKS
                ? open
                : search.refined(search.widest(open), false).scatterer;
        return setup.detector()
                .withScatterers(all.stream()
                        .map(each -> each.layer() == given.layer() ? best : each)
                        .toList());
    }

    /** Returns the two depths of each gap that is not narrow, and has no scatterer yet. */
    private static Stream<Vector2> gaps(Detector detector) {
        return IntStream.range(2, detector.size() - 1)
                .mapToObj(slot -> new Vector2(
                        detector.sensor(slot - 1).depth(), detector.sensor(slot).depth()))
                .filter(gap -> gap.v() - gap.u() > detector.gap() / 2)
                .filter(gap -> detector.scatterers().stream()
                        .noneMatch(each -> each.depth() >= gap.u() && each.depth() <= gap.v()));
    }

    private static Detector plus(Detector detector, Scatterer more) {
        return detector.withScatterers(
                Stream.concat(detector.scatterers().stream(), Stream.of(more)).toList());
    }

    /** The layers on either side of a scatterer may have been blamed for its kinks, so they get the errors of the other layers. */
    private static Detector thinned(Detector detector, double depth) {
        double least = Quantiles.of(detector.sensors().stream().mapToDouble(Sensor::scattering), 0.25);
        long behind = detector.sensors().stream()
                .filter(sensor -> sensor.depth() < depth)
                .count();
        return detector.with(slot -> {
            Sensor sensor = detector.sensor(slot);
            List<Sensor> like = detector.sensors().stream()
                    .filter(other -> other.tracks() && other.face().isLike(sensor.face()))
                    .toList();
            // Two kinks displace a track more than one does, which such a layer's resolution then seems to be spared.
            Vector2 resolution = Vector2.of(axis -> Math.max(
                    sensor.resolution().at(axis),
                    Quantiles.median(like.stream()
                            .mapToDouble(other -> other.resolution().at(axis)))));
            return sensor.tracks() && (slot == behind || slot == behind - 1)
                    ? sensor.withErrors(resolution, Math.min(least, sensor.scattering()))
                    : sensor;
        });
    }

    /**
     * Gathers the tracks that cross a range of depths. Only what the usual search leaves may kink freely there, or the
     * halves of any two particles could be joined crosswise.
     */
    private ScattererSearch(Setup setup, List<TrackedEvent> tracked, double from, double to) {
        this.from = from;
        this.to = to;
        without = setup.detector();
        thinned = thinned(without, (from + to) / 2);
        List<Readout> rest = tracked.stream().map(this::rest).toList();
        Setup wide = setup.with(plus(without, slab(0.5, 1).scattering(WIDEST)));
        List<Through> kinked = through(Tracker.trackAll(wide, rest));
        Map<SensorId, Integer> lags = without.sensors().stream()
                .collect(Collectors.toMap(Sensor::id, sensor -> sensor.depth() <= from ? 0 : 1));
        boolean real = kinked.size() > LEAST_SHARE * TrackedEvent.tracks(tracked)
                && kinked.size()
                        > ABOVE_CHANCE
                                * through(Tracker.trackAll(wide, MixedEvents.of(rest, 0, rest.size(), lags)))
                                        .size();
        tracks = Stream.concat(through(tracked).stream(), real ? kinked.stream() : Stream.empty())
                .toList();
        logsWithout = logLikelihoods(without);
    }

    /** Returns the tracks that are known on both sides. */
    private List<Through> through(List<TrackedEvent> events) {
        return events.stream()
                .flatMap(event -> event.trajectories()
                        .filter(track -> isFixed(event, track, depth -> depth <= from)
                                && isFixed(event, track, depth -> depth >= to))
                        .map(track -> new Through(event.measurements(), track)))
                .toList();
    }

    /** Returns an event without the hits of those. */
    private Readout rest(TrackedEvent event) {
        var taken = new BitSet();
        through(List.of(event))
                .forEach(each -> Arrays.stream(event.clusters().hitsOf(each.track.clusters()))
                        .forEach(taken::set));
        return event.readout().without(taken);
    }

    /** Tells whether a track's clusters at some depths fix a line by themselves. */
    private boolean isFixed(TrackedEvent event, Trajectory track, DoublePredicate side) {
        return Arrays.stream(track.clusters())
                        .filter(cluster -> side.test(
                                without.sensor(event.clusters().slot(cluster)).depth()))
                        .map(event.measurements()::count)
                        .sum()
                >= 2 * without.axes().across();
    }

    /** Returns a new layer, given its middle and its length as shares of the gap. */
    private Scatterer slab(double middle, double length) {
        int last = IntStream.concat(
                        without.sensors().stream()
                                .mapToInt(sensor -> sensor.id().number()),
                        without.scatterers().stream().mapToInt(Scatterer::layer))
                .max()
                .orElseThrow();
        double place = Math.max(0, Math.min(1, middle)), gap = to - from;
        double inside = Math.min(length, 2 * Math.min(place, 1 - place));
        return new Scatterer(
                last + 1, Digits.toStep(from + place * gap, gap / 1e3), Digits.toStep(inside * gap, gap / 1e3), 0);
    }

    private Optional<Trial> unseen() {
        double significant = FalseAlarm.chi2(without.size() * WIDTHS.length);
        Trial rough = tracks.size() < FineAlignment.FEWEST_TRACKS ? null : widest(slab(0.5, 0.5));
        if (rough == null || rough.gain() < significant || rough.fit.share() < LEAST_SHARE / 2) {
            return Optional.empty();
        }
        Trial best = refined(rough, true);
        double rivals = Stream.of(slab(0, 0), slab(1, 0), slab(0.5, 1))
                .mapToDouble(rival -> refined(widest(rival), false).gain())
                .max()
                .orElseThrow();
        boolean needed = Arrays.stream(best.fit.ratios())
                        .filter(ratio -> ratio > FAR_LIKELIER)
                        .count()
                > MANY * tracks.size();
        return best.fit.share() > LEAST_SHARE && (needed || best.gain() > rivals + significant)
                ? Optional.of(best)
                : Optional.empty();
    }

    /** Returns the best of the widths that are tried first. */
    private Trial widest(Scatterer place) {
        return Arrays.stream(WIDTHS)
                .parallel()
                .mapToObj(width -> trial(place.scattering(width)))
                .max(Comparator.comparingDouble(Trial::gain))
                .orElseThrow();
    }

    /** Fits its width, and if it may move also its depth and length. The gain has steps and plateaus, so this is a compass search. */
    private Trial refined(Trial start, boolean moves) {
        Trial best = start;
        for (double step = 0.25; step > FINEST_STEP; ) {
            Trial next = neighbours(best.scatterer, step, moves)
                    .parallel()
                    .map(this::trial)
                    .max(Comparator.comparingDouble(Trial::gain))
                    .orElseThrow();
            if (next.gain() > best.gain() + 1) {
                best = next;
            } else {
                step /= 2;
            }
        }
        return best;
    }

    private Stream<Scatterer> neighbours(Scatterer now, double step, boolean moves) {
        double middle = (now.depth() - from) / (to - from), length = now.length() / (to - from);
        return Stream.of(step, -step)
                .flatMap(by -> Stream.of(
                                now.scattering(now.scattering() * Math.exp(4 * by)),
                                slab(middle + by, length).scattering(now.scattering()),
                                slab(middle, Math.max(0, length + 2 * by)).scattering(now.scattering()))
                        .limit(moves ? 3 : 1))
                .toList()
                .stream();
    }

    private Trial trial(Scatterer scatterer) {
        double[] ratios = logLikelihoods(plus(thinned, scatterer));
        Arrays.setAll(ratios, t -> PeakOverBackground.ratio(ratios[t] - logsWithout[t]));
        return new Trial(scatterer, PeakOverBackground.fit(ratios));
    }

    private double[] logLikelihoods(Detector detector) {
        var smoother = new KalmanSmoother(detector);
        return tracks.stream()
                .mapToDouble(each -> smoother.logPosterior(each.event, each.track))
                .toArray();
    }
}
