package org.gemtrack.align.fine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Detector;
import org.gemtrack.finding.FindingRules;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.PeakOverBackground;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.KalmanSmoother;
import org.gemtrack.trackfit.MomentumSpectrum;
import org.gemtrack.trackfit.Trajectory;

/**
 * Fits the beam of one run to its tracks: their direction, how much its usual particle scatters, and how widely the
 * others differ from that. Some tracks are chance, whose residuals fill the search's gate evenly. Those are the
 * background of the fit, or the errors would grow until they took them in.
 */
final class RunFit {
    private static final int STEPS = MomentumSpectrum.SOFTEST - MomentumSpectrum.STIFFEST + 1;

    /** A narrower spread is lost between the spectrum's steps. */
    static final double LEAST_SPREAD = 0.15;

    /** The spreads that are tried, of which the first stands for a pure beam. */
    private static final double[] SPREADS = {0, LEAST_SPREAD, 0.2, 0.25, 0.32, 0.4, 0.5, 0.63, 0.8, 1, 1.25};

    /** Its multiples fill the unit interval more evenly than random numbers do. */
    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    /** A track, its χ² as a usual particle's, and by step of softness its likelihood over that of chance. */
    @SuppressWarnings("ArrayRecordComponent")
    record Candidate(Measurements event, Trajectory fit, double usualChi2, double[] ratios) {
        /** Takes a smoother of the detector without its run's softness, that softness, and the search's tails. */
        static Candidate of(KalmanSmoother smoother, Measurements event, Trajectory fit, double usual, double tails) {
            smoother.track.load(event, fit.clusters(), null, fit.chord().state());
            double chance = smoother.logChance(usual * tails, FindingRules.mostChi2(fit.ndf()));
            var ratios = new double[STEPS];
            boolean scatters = event.detector.scatters();
            for (int k = 0; k < STEPS; k++) {
                double softness = usual * MomentumSpectrum.softness(MomentumSpectrum.STIFFEST + k);
                ratios[k] = k > 0 && !scatters
                        ? ratios[0]
                        : PeakOverBackground.ratio(smoother.logLikelihood(softness) - chance);
            }
            return new Candidate(event, fit, fit.step() == 0 ? fit.chi2() : smoother.chi2(usual), ratios);
        }
    }

    final Beam beam;
    final List<WeightedTrack> tracks = new ArrayList<>();

    private final List<Candidate> candidates;

    /** Takes the beam that the candidates' steps are counted from. */
    RunFit(List<Candidate> candidates, Beam before, Detector detector) {
        this.candidates = candidates;
        int views = detector.axes().across();
        double[] chi2 = candidates.stream().mapToDouble(Candidate::usualChi2).toArray();
        CoreFit core = candidates.stream().allMatch(each -> each.fit.ndf() == views)
                ? CoreFit.of(chi2, views).orElse(null)
                : null;
        boolean scatters = detector.scatters() && core == null;
        double spread = scatters && before.spread() > 0 ? before.spread() : 0;
        int shift = 0;
        for (int round = 0; scatters && round < 2; round++) {
            shift = bestShift(shift, spread);
            spread = bestSpread(shift);
        }
        double rest = scatters ? betweenSteps(shift, spread) : 0, usual = before.softness() * Math.exp(rest);
        PeakOverBackground mixture = core == null ? mixture(shift, spread) : core.mixture(chi2);
        beam = withDirection(before, mixture).scattering(usual * Math.exp(shift * MomentumSpectrum.LOG_STEP), spread);
        double[] prior = prior(shift, spread);
        for (int t = 0; t < candidates.size(); t++) {
            Candidate each = candidates.get(t);
            double softness = scatters ? usual * drawn(prior, each.ratios, (t * GOLDEN) % 1) : usual;
            double weight = mixture.weight(t), inErrors = core == null ? weight : core.weightInErrors(chi2[t], weight);
            tracks.add(new WeightedTrack(each.event, each.fit, weight, inErrors, softness, beam));
        }
    }

    private static double[] prior(int shift, double spread) {
        var spectrum = new MomentumSpectrum(spread);
        return IntStream.range(0, STEPS)
                .mapToDouble(k -> spectrum.probability(MomentumSpectrum.STIFFEST + k - shift))
                .toArray();
    }

    private PeakOverBackground mixture(int shift, double spread) {
        double[] prior = prior(shift, spread), ratios = new double[candidates.size()];
        Arrays.setAll(ratios, t -> dot(prior, candidates.get(t).ratios));
        return PeakOverBackground.fit(ratios);
    }

    private static double dot(double[] one, double[] other) {
        double sum = 0;
        for (int k = 0; k < one.length; k++) {
            sum += one[k] * other[k];
        }
        return sum;
    }

    private int bestShift(int start, double spread) {
        double[] gains = IntStream.rangeClosed(start - 2, start + 2)
                .mapToDouble(shift -> mixture(shift, spread).logLikelihood() - (shift == 0 ? 0 : 1))
                .toArray();
        return start - 2 + Quantiles.greatest(gains);
    }

    /** A spread must earn its place, since a pure beam is the rule. */
    private double bestSpread(int shift) {
        double[] gains = Arrays.stream(SPREADS)
                .map(spread -> mixture(shift, spread).logLikelihood() - (spread > 0 ? FalseAlarm.chi2(1) / 2 : 0))
                .toArray();
        return SPREADS[Quantiles.greatest(gains)];
    }

    /**
     * Returns the logarithm of the factor that is left between two steps. In that logarithm x, the log-likelihood of
     * Gaussian kinks is -n x - c exp(-2 x), and three steps fix its peak.
     */
    private double betweenSteps(int shift, double spread) {
        double below = mixture(shift - 1, spread).logLikelihood(),
                above = mixture(shift + 1, spread).logLikelihood();
        double c = 2 * (2 * mixture(shift, spread).logLikelihood() - below - above);
        double n = (1.5 * c - (above - below)) / (2 * MomentumSpectrum.LOG_STEP), peak = Math.log(2 * c / n) / 2;
        // Kinks that the resolution hides say nothing.
        return c > 1 && Math.abs(peak) < MomentumSpectrum.LOG_STEP ? peak : 0;
    }

    /** Each track's likeliest softness would make its kinks look too usual. One that is drawn from its posterior does not. */
    private static double drawn(double[] prior, double[] ratios, double uniform) {
        double left = uniform * dot(prior, ratios);
        int k = 0;
        for (; k < STEPS - 1 && left >= prior[k] * ratios[k]; k++) {
            left -= prior[k] * ratios[k];
        }
        return MomentumSpectrum.softness(MomentumSpectrum.STIFFEST + k);
    }

    /** The divergence is what the slopes' own errors leave of their spread, and never so little that no search could use it. */
    private Beam withDirection(Beam before, PeakOverBackground mixture) {
        double likeliest = IntStream.range(0, candidates.size())
                .mapToDouble(mixture::weight)
                .max()
                .orElseThrow();
        List<Trajectory> real = IntStream.range(0, candidates.size())
                .filter(t -> mixture.weight(t) >= likeliest / 2)
                .mapToObj(t -> candidates.get(t).fit)
                .toList();
        double[] means = new double[2], widths = new double[2];
        for (int each = 0; each < 2; each++) {
            int axis = each;
            double[] slopes = real.stream()
                    .mapToDouble(track -> track.incoming().slopes().at(axis))
                    .sorted()
                    .toArray();
            double noise = Quantiles.median(real.stream()
                    .mapToDouble(track -> track.incoming().slopeVariances().at(axis)));
            means[axis] = Quantiles.coreMean(slopes);
            widths[axis] = Math.sqrt(Math.max(noise / 10, Math.pow(Quantiles.width(slopes), 2) - noise));
        }
        return before.towards(new Vector2(means[0], means[1]), new Vector2(widths[0], widths[1]));
    }
}
