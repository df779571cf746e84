package org.gemtrack.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.fine.FineAlignment;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.GivenScatterer;
import org.gemtrack.detector.Scatterer;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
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
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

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

    private static final int MOST_SCATTERERS = 3, MOST_STEPS = 200;

    /** A scatterer must take more of the tracks than the tails of ordinary scattering do. */
    private static final double LEAST_SHARE = 0.03;

    /** If this share of the tracks is so much likelier with a scatterer, they need one even where its depth is not clear. */
    private static final double MANY = 0.1, FAR_LIKELIER = 1e3;

    private final Detector without, thinned;
    private final double from, to;
    private final List<Measurements> events = new ArrayList<>();
    private final List<Trajectory> tracks = new ArrayList<>();
    private final double[] logsWithout;

    /** A scatterer, and the share of the tracks that pass through it. */
    private record Trial(Scatterer scatterer, PeakOverBackground fit) {
        double gain() {
            return 2 * fit.logLikelihood();
        }
    }

    /** Returns a setup's detector with the open thicknesses measured, and with the unseen scatterers after the given ones. */
    static Detector complete(Setup setup, List<Readout> sample) {
        Detector detector = setup.detector();
        for (GivenScatterer given : detector.description().passive()) {
            if (!given.thickness().isKnown()
                    || (given.thickness().followsMomentum()
                            && Double.isNaN(detector.beam().momentum()))) {
                detector = measured(setup.with(detector), sample, given);
            }
        }
        for (int count = 0; count < MOST_SCATTERERS; count++) {
            Setup now = setup.with(detector);
            Optional<Trial> best = gaps(detector)
                    .flatMap(gap -> new ScattererSearch(now, sample, gap.u(), gap.v()).unseen().stream())
                    .max(Comparator.comparingDouble(Trial::gain));
            if (best.isEmpty()) {
                break;
            }
            detector = plus(thinned(detector, best.get().scatterer.depth()), best.get().scatterer);
        }
        return detector;
    }

    private static Detector measured(Setup setup, List<Readout> sample, GivenScatterer given) {
        List<Scatterer> all = setup.detector().scatterers();
        Detector rest = setup.detector()
                .withScatterers(all.stream()
                        .filter(each -> each.layer() != given.layer())
                        .toList());
        var search = new ScattererSearch(
                setup.with(rest), sample, given.depth() - given.length() / 2, given.depth() + given.length() / 2);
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

    /** The layers on either side of a scatterer may have been blamed for its kinks, so they get no more than the usual ones. */
    private static Detector thinned(Detector detector, double depth) {
        double least = Quantiles.of(detector.sensors().stream().mapToDouble(Sensor::scattering), 0.25);
        int behind = (int) detector.sensors().stream()
                .filter(sensor -> sensor.depth() < depth)
                .count();
        return detector.with(slot -> {
            Sensor sensor = detector.sensor(slot);
            return slot == behind || slot == behind - 1
                    ? sensor.withErrors(sensor.resolution(), Math.min(least, sensor.scattering()))
                    : sensor;
        });
    }

    /** Finds the tracks that are known on both sides of a range of depths. */
    private ScattererSearch(Setup setup, List<Readout> sample, double from, double to) {
        this.from = from;
        this.to = to;
        without = setup.detector();
        thinned = thinned(without, (from + to) / 2);
        Setup wide = setup.with(plus(without, slab(0.5, 1).scattering(WIDEST)));
        for (TrackedEvent event : Tracker.trackFirst(wide, sample, CLUSTERS / without.size())) {
            event.trajectories()
                    .filter(track -> isFixed(event, track, depth -> depth <= from)
                            && isFixed(event, track, depth -> depth >= to))
                    .forEach(track -> {
                        events.add(event.measurements());
                        tracks.add(track);
                    });
        }
        logsWithout = logLikelihoods(without);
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
        double inside = Math.min(Math.abs(length), 2 * Math.min(place, 1 - place));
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

    /** Fits its width, and if it may move also its depth and length. */
    private Trial refined(Trial start, boolean moves) {
        Scatterer first = start.scatterer;
        Function<double[], Scatterer> at =
                p -> (moves ? slab(p[1], p[2]) : first).scattering(first.scattering() * Math.exp(p[0]));
        double[] best = new SimplexOptimizer(new SimpleValueChecker(0, 0.5, MOST_STEPS))
                .optimize(
                        MaxEval.unlimited(),
                        new ObjectiveFunction(p -> trial(at.apply(p)).gain()),
                        GoalType.MAXIMIZE,
                        new InitialGuess(moves ? new double[] {0, 0.5, 0.5} : new double[1]),
                        new NelderMeadSimplex(moves ? 3 : 1, 0.25))
                .getPoint();
        return trial(at.apply(best));
    }

    private Trial trial(Scatterer scatterer) {
        double[] ratios = logLikelihoods(plus(thinned, scatterer));
        Arrays.setAll(ratios, t -> PeakOverBackground.ratio(ratios[t] - logsWithout[t]));
        return new Trial(scatterer, PeakOverBackground.fit(ratios));
    }

    private double[] logLikelihoods(Detector detector) {
        var smoother = new KalmanSmoother(detector);
        return IntStream.range(0, tracks.size())
                .mapToDouble(t -> smoother.fit(
                                events.get(t),
                                tracks.get(t).clusters(),
                                null,
                                tracks.get(t).chord().state())
                        .logLikelihood())
                .toArray();
    }
}
