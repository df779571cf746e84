package org.gemtrack.align.fine;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Sorted;
import org.gemtrack.refit.Estimate;
import org.gemtrack.refit.Refit;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;

/** The tracks that are good enough to learn from, and the beam that they make. */
final class Bundle {
    /** The share of good tracks that the cut on χ² takes with the outliers. */
    private static final double TRIMMED = 0.001;

    /** A run with fewer tracks has no direction of its own. */
    private static final int SHORT_RUN = 20;

    /** Slopes are taken to vary only as far as they exceed this many times their errors' variance. */
    private static final double CAUTION = 1.5;

    /** A track with its slopes, and their variances. */
    record Member(Events.Found track, int run, double chi2, Pair slopes, Pair variances) {}

    final List<Member> members;

    /** The true variance of slopes within a run, and that over all runs. */
    final Pair withinRuns, overall;

    final Pair meanSlopes, slopeErrors;

    private final SortedMap<Integer, Pair> directions = new TreeMap<>();
    private final Pair ofShortRuns;

    Bundle(List<Events.Found> tracks, Events events, Detector detector) {
        // Chance makes short tracks.
        int fewest = Events.typical(tracks) - 1;
        var refit = new Refit(detector, 1);
        members = trimmed(
                tracks.stream()
                        .filter(track -> track.clusters().length >= fewest)
                        .map(track -> member(track, events.runs().get(track.index()), refit))
                        .toList(),
                detector);
        members.stream().collect(Collectors.groupingBy(Member::run)).forEach((run, ofRun) -> {
            if (ofRun.size() >= SHORT_RUN) {
                directions.put(run, mean(ofRun, Member::slopes));
            }
        });
        ofShortRuns = mean(
                members.stream().filter(m -> !directions.containsKey(m.run)).toList(), Member::slopes);
        meanSlopes = mean(members, Member::slopes);
        Pair noise = mean(members, Member::variances);
        slopeErrors = new Pair(Math.sqrt(noise.u()), Math.sqrt(noise.v()));
        Pair seen =
                mean(members, m -> squares(m.slopes.minus(direction(m.run)))).minus(noise.times(CAUTION));
        withinRuns = new Pair(Math.max(0, seen.u()), Math.max(0, seen.v()));
        overall = withinRuns.plus(mean(members, m -> squares(direction(m.run).minus(meanSlopes))));
    }

    private static Member member(Events.Found track, int run, Refit refit) {
        refit.smooth(track.event(), track.clusters(), track.clusters().length);
        Estimate fit = refit.fit();
        var slopes = new Pair(refit.ray.slopeU + fit.slopeU, refit.ray.slopeV + fit.slopeV);
        return new Member(track, run, fit.chi2, slopes, new Pair(fit.slopeUU, fit.slopeVV));
    }

    /** While the errors are too small, the cut widens with the median track. */
    private static List<Member> trimmed(List<Member> all, Detector detector) {
        double[] medians = new double[detector.size() + 1], cuts = new double[medians.length];
        for (int size = 3; size < medians.length; size++) {
            var chi2 = new ChiSquaredDistribution(detector.axes().across() * (size - 2));
            medians[size] = chi2.inverseCumulativeProbability(0.5);
            cuts[size] = chi2.inverseCumulativeProbability(1 - TRIMMED);
        }
        double scale =
                Math.max(1, Sorted.median(all.stream().mapToDouble(m -> m.chi2 / medians[m.track.clusters().length])));
        return all.stream()
                .filter(m -> m.chi2 < scale * cuts[m.track.clusters().length])
                .toList();
    }

    /** Returns the mean slopes of a run's tracks. */
    Pair direction(int run) {
        return directions.getOrDefault(run, ofShortRuns);
    }

    /** Returns those of the first run that is not short. */
    Pair firstDirection() {
        return directions.isEmpty() ? meanSlopes : direction(directions.firstKey());
    }

    private static Pair mean(List<Member> some, Function<Member, Pair> value) {
        return some.stream().map(value).reduce(Pair.ZERO, Pair::plus).times(1.0 / Math.max(1, some.size()));
    }

    private static Pair squares(Pair p) {
        return new Pair(p.u() * p.u(), p.v() * p.v());
    }
}
