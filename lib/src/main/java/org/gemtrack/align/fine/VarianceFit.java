package org.gemtrack.align.fine;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.GivenLayer;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.ExpectedWidths;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * Each layer's resolutions and scattering, by maximum likelihood. Outer layers cannot tell the one from the other, so
 * layers with like pixels share their values until the tracks tell them apart.
 */
final class VarianceFit {

    /** Scattering that gives less than this share of the residuals' variance is not worth having. */
    private static final double NEGLIGIBLE = 0.1;

    /** Where tracks cannot tell, a resolution is this share of the variance of a whole pixel, since clusters do better. */
    private static final double OF_PIXEL = 0.7;

    /** A variance falls by at most this factor in an iteration, lest the next search lose its tracks. */
    private static final double FASTEST_FALL = 9;

    private static final int HELD = -1;

    private final Detector detector;
    private final NormalEquations data, posterior;
    private final double[] now, floors;
    private final boolean spreads;

    /** The gain in χ² for which a layer gets a value of its own, and for which there is scattering at all. */
    private final double significant;

    /** The variances, the group that each is shared with, and their χ². */
    @SuppressWarnings("ArrayRecordComponent")
    record Solution(double[] values, int[] groups, double cost) {}

    /** Takes the least resolution that each slot's pixels allow, and whether the tracks' momenta are spread. */
    VarianceFit(Detector detector, NormalEquations data, List<Vector2> finest, boolean spreads) {
        this.spreads = spreads;
        this.detector = detector;
        this.data = data;
        posterior = NormalEquations.zero(data.size()).add(data);
        now = new double[data.size()];
        floors = new double[now.length];
        significant = FalseAlarm.chi2(detector.size());
        for (int k = 0; k < now.length; k++) {
            Sensor sensor = detector.sensor(k / VarianceEquations.EACH);
            int axis = k % VarianceEquations.EACH;
            if (isScattering(k)) {
                now[k] = Math.pow(sensor.scattering(), 2);
                double usual = Math.pow(
                        ExpectedWidths.typical(detector)[detector.axes().u()] / detector.gap(), 2);
                posterior.addPrior(k, 0, Math.pow(100 * (now[k] + usual), -2));
            } else {
                now[k] = Math.pow(sensor.resolution().at(axis), 2);
                floors[k] = Math.pow(finest.get(k / VarianceEquations.EACH).at(axis), 2);
                double guess = OF_PIXEL * Math.pow(sensor.pitch().at(axis), 2) / 12;
                // The further the guess has proved to be off, the less it counts. It is one guess for all like layers.
                double sigma = guess > 0 ? Math.hypot(guess / 2, now[k] - guess) : 10 * now[k];
                posterior.addPrior(
                        k,
                        guess > 0 ? guess : now[k],
                        1 / (sigma * sigma * detector.size() * detector.axes().across()));
            }
        }
    }

    private static boolean isScattering(int k) {
        return k % VarianceEquations.EACH == VarianceEquations.SCATTERING;
    }

    /** Returns the variances that are given, and NaN for the others. */
    private double[] given(IntFunction<GivenLayer> layers, Beam beam) {
        return IntStream.range(0, detector.size())
                .mapToObj(layers)
                .flatMapToDouble(layer -> {
                    Vector2 given = layer.resolution(),
                            resolution =
                                    given == null
                                            ? Vector2.UNKNOWN
                                            : detector.axes().resolution(given);
                    return DoubleStream.of(
                            resolution.u(), resolution.v(), layer.thickness().kink(beam, Double.NaN));
                })
                .map(width -> width * width)
                .toArray();
    }

    /** Returns the beam with the momentum at which the given materials scatter most nearly as a solution has it. */
    Beam withMomentum(IntFunction<GivenLayer> layers, Solution solution) {
        double[] step = given(layers, detector.beam()), rest = solution.values.clone();
        for (int k = 0; k < step.length; k++) {
            boolean follows = isScattering(k)
                    && layers.apply(k / VarianceEquations.EACH).thickness().followsMomentum();
            step[k] = follows ? step[k] : 0;
            rest[k] = follows ? 0 : rest[k];
        }
        double factor = data.about(rest)
                .along(List.of(new NormalEquations.Direction(0, step)))
                .minimum()[0];
        return detector.description().beamThatScatters(Math.sqrt(factor));
    }

    /** Takes what is given of each slot, and the beam that turns materials into angles. */
    Solution solve(IntFunction<GivenLayer> layers, Beam beam) {
        double[] given = given(layers, beam);
        Solution with = split(given);
        double[] none = given.clone();
        Arrays.setAll(none, k -> isScattering(k) && Double.isNaN(given[k]) ? 0 : given[k]);
        Solution without = split(none);
        double[] scattered = new double[now.length],
                pulled = data.about(with.values).gradient();
        Arrays.setAll(scattered, k -> isScattering(k) ? with.values[k] * (pulled[k] - data.gradient()[k]) : 0);
        boolean matters = Arrays.stream(scattered).sum() > NEGLIGIBLE * data.squaredLength(with.values);
        // Resolutions that differ from layer to layer can mimic scattering, but each such value must earn its place.
        // The scattering itself is the one value that need not.
        double gain = without.cost - with.cost + significant * (count(without.groups) - count(with.groups) + 1);
        // Without scattering its groups are still kept, so that the zero gets an error.
        return matters && gain > significant ? with : new Solution(without.values, with.groups, without.cost);
    }

    private static long count(int[] groups) {
        return Arrays.stream(groups).filter(group -> group != HELD).distinct().count();
    }

    private Solution split(double[] given) {
        var groups = new int[now.length];
        double[] start = new double[now.length];
        for (int k = 0; k < groups.length; k++) {
            boolean measured = isScattering(k) || data.curvature()[k][k] > 0;
            groups[k] = measured && Double.isNaN(given[k]) ? firstLike(k) : HELD;
            start[k] = Double.isNaN(given[k]) ? now[k] : given[k];
        }
        for (Solution best = fit(groups, start); ; ) {
            Solution next = fit(withBestSplit(best), start);
            if (!(next.cost < best.cost - significant)) {
                return best;
            }
            best = next;
        }
    }

    private int firstLike(int k) {
        Face face = detector.sensor(k / VarianceEquations.EACH).face();
        int slot = 0;
        while (!detector.sensor(slot).face().isLike(face)) {
            slot++;
        }
        boolean square =
                face.hasPitch() && Math.abs(face.pitch().v() / face.pitch().u() - 1) < 0.01;
        return VarianceEquations.EACH * slot + (square && !isScattering(k) ? 0 : k % VarianceEquations.EACH);
    }

    /** Returns the groups with one value set apart: that which would gain most, by the score test. */
    private int[] withBestSplit(Solution from) {
        int[] groups = from.groups.clone();
        List<NormalEquations.Direction> shared = directions(groups, group -> true);
        if (shared.isEmpty()) {
            return groups;
        }
        RealMatrix covariance = posterior.along(shared).covariance();
        double[] slope = posterior.about(from.values).gradient();
        int best = -1;
        double most = 0;
        for (int k = 0; k < groups.length; k++) {
            double[] row = posterior.curvature()[k];
            RealVector overlap = new ArrayRealVector(
                    shared.stream().mapToDouble(d -> d.dot(row)).toArray());
            double own = row[k] - overlap.dotProduct(covariance.operate(overlap));
            double step = Math.max(floors[k] - from.values[k], -slope[k] / own),
                    gain = -step * (2 * slope[k] + step * own);
            if (groups[k] != HELD && mayDiffer(k) && own > 1e-9 * row[k] && gain > most) {
                most = gain;
                best = k;
            }
        }
        if (best >= 0) {
            groups[best] = now.length + best;
        }
        return groups;
    }

    /**
     * Only a spread of momenta tells an outer layer's resolution from its neighbour's kinks, and the tails of real kinks
     * can fake that. So pixels there keep the resolution of their like.
     */
    private boolean mayDiffer(int k) {
        Sensor sensor = detector.sensor(k / VarianceEquations.EACH);
        DoubleSummaryStatistics depths = detector.sensors().stream()
                .filter(Sensor::tracks)
                .mapToDouble(Sensor::depth)
                .summaryStatistics();
        return isScattering(k)
                || !spreads
                || !sensor.hasPitch()
                || (sensor.depth() > depths.getMin() && sensor.depth() < depths.getMax());
    }

    /** Returns a direction for each group that passes a test, in the order of their numbers. */
    private static List<NormalEquations.Direction> directions(int[] groups, IntPredicate wanted) {
        return Arrays.stream(groups)
                .filter(group -> group != HELD && wanted.test(group))
                .distinct()
                .sorted()
                .mapToObj(group -> Arrays.stream(groups).mapToDouble(own -> own == group ? 1 : 0))
                .map(members -> new NormalEquations.Direction(0, members.toArray()))
                .toList();
    }

    /** A group that would fall below its floor is held there, and the rest are fitted again. */
    private Solution fit(int[] groups, double[] start) {
        var floored = new HashSet<Integer>();
        while (true) {
            double[] values = new double[now.length];
            Arrays.setAll(values, k -> groups[k] == HELD ? start[k] : floor(groups, groups[k]));
            List<NormalEquations.Direction> free = directions(groups, group -> !floored.contains(group));
            NormalEquations rest = posterior.about(values).along(free);
            double[] steps = rest.minimum();
            int worst = -1;
            double deepest = 0;
            for (int g = 0; g < steps.length; g++) {
                double depth = steps[g] * Math.sqrt(rest.curvature()[g][g]);
                for (int k = 0; k < values.length; k++) {
                    values[k] += steps[g] * free.get(g).step()[k];
                    if (free.get(g).step()[k] > 0 && depth < deepest) {
                        deepest = depth;
                        worst = groups[k];
                    }
                }
            }
            if (worst < 0) {
                return new Solution(values, groups, posterior.at(values));
            }
            floored.add(worst);
        }
    }

    private double floor(int[] groups, int group) {
        return IntStream.range(0, groups.length)
                .filter(k -> groups[k] == group)
                .mapToDouble(k -> floors[k])
                .average()
                .orElse(0);
    }

    /** Returns the typical share by which a solution changes the variance of a residual. */
    double change(Solution solution) {
        return Math.sqrt(data.squaredLength(step(solution)) / data.squaredLength(now));
    }

    double[] step(Solution solution) {
        return IntStream.range(0, now.length)
                .mapToDouble(k -> solution.values[k] - now[k])
                .toArray();
    }

    boolean undoes(Solution solution, double[] earlier) {
        double[] both = step(solution);
        Arrays.setAll(both, k -> both[k] + earlier[k] / 2);
        return data.squaredLength(both) < data.squaredLength(step(solution)) - data.squaredLength(earlier) / 4;
    }

    /** Returns the detector after a share of the step to a solution, and a cautious one. */
    Detector towards(Detector from, Solution solution, double share) {
        return with(
                from,
                k -> solution.values[k] == 0
                        ? 0
                        : Math.max(now[k] + share * (solution.values[k] - now[k]), now[k] / FASTEST_FALL));
    }

    /** Returns the detector with a solution's values. */
    Detector apply(Detector to, Solution solution) {
        return with(to, k -> solution.values[k]);
    }

    private Detector with(Detector to, IntToDoubleFunction variance) {
        double[] widths = IntStream.range(0, now.length)
                .mapToDouble(variance)
                .map(Math::sqrt)
                .toArray();
        return to.with(slot -> {
            int first = VarianceEquations.EACH * slot;
            return to.sensor(slot)
                    .withErrors(
                            new Vector2(widths[first], widths[first + 1]),
                            widths[first + VarianceEquations.SCATTERING]);
        });
    }

    /**
     * Where nearly every cluster is one pixel wide, the error is that of a whole pixel. But in a parallel beam the pixels of
     * two layers err together, and tracks then show another. The difference is a doubt about the value.
     */
    private double offPixel(int k, double value) {
        double whole = isScattering(k)
                ? 0
                : detector.sensor(k / VarianceEquations.EACH).pitch().at(k % VarianceEquations.EACH) / Math.sqrt(12);
        return whole > 0 && floors[k] > OF_PIXEL * whole * whole ? Math.sqrt(value) - whole : 0;
    }

    /** Returns the errors of the widths, for each slot. They are NaN for those that were given, or that no track shows.  */
    List<double[]> errors(Solution solution) {
        int[] groups = solution.groups;
        List<NormalEquations.Direction> shared = directions(groups, group -> true);
        double[] errors = new double[now.length];
        Arrays.fill(errors, Double.NaN);
        if (!shared.isEmpty()) {
            RealMatrix covariance = posterior.along(shared).covariance();
            for (int g = 0; g < shared.size(); g++) {
                for (int k = 0; k < errors.length; k++) {
                    if (shared.get(g).step()[k] > 0 && data.curvature()[k][k] > 0) {
                        double value = solution.values[k];
                        errors[k] = Math.hypot(
                                Math.sqrt(value + Math.sqrt(covariance.getEntry(g, g))) - Math.sqrt(value),
                                offPixel(k, value));
                    }
                }
            }
        }
        return IntStream.range(0, detector.size())
                .mapToObj(slot ->
                        Arrays.copyOfRange(errors, VarianceEquations.EACH * slot, VarianceEquations.EACH * (slot + 1)))
                .toList();
    }
}
