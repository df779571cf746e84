package org.gemtrack.trackfit;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.gemtrack.detector.Detector;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.Navigator;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.stats.Chance;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * Fits a track that has a kink in every layer. It runs a filter from each end, which gives what General Broken Lines
 * gives, and at every layer the track fitted without that layer. The track's own kinks say how soft it is, within the
 * spectrum of its beam, and its errors follow from that. For one thread.
 */
public final class KalmanSmoother {
    public final LinearTrack track;

    private final MomentumSpectrum spectrum;
    private final boolean scatters;

    /** By stop: what the later ones say of the track just behind it. */
    private final InformationFilter[] downstream;

    private final InformationFilter upstream = new InformationFilter(), both = new InformationFilter();
    private final Estimate estimate = new Estimate();
    private final TrackState alongU = new TrackState(), alongV = new TrackState();

    /** That of the last track's softness. */
    private int step;

    public KalmanSmoother(Detector detector) {
        track = new LinearTrack(detector);
        spectrum = new MomentumSpectrum(detector.beam().spread());
        scatters = detector.scatters();
        downstream = Stream.generate(InformationFilter::new)
                .limit(track.navigator.size())
                .toArray(InformationFilter[]::new);
    }

    public double referenceDepth() {
        return track.propagator.referenceDepth();
    }

    /** Takes what {@link LinearTrack#load} does. */
    public Trajectory fit(Measurements event, int[] clusters, double @Nullable [] shares, TrackState near) {
        track.load(event, clusters, shares, near);
        return finish(clusters, shares, fitSoftness());
    }

    /** Fits the track that is loaded, as one of the run's usual particle. */
    Trajectory fitUsual() {
        step = 0;
        return finish(new int[0], null, logPosterior(step));
    }

    /** Tells whether a track with some χ² as the usual particle's can be no likelier another. */
    boolean isUsual(double chi2, int ndf) {
        return !scatters || !(mayGain(chi2, ndf, 0, 1) || mayGain(chi2, ndf, 0, -1));
    }

    private Trajectory finish(int[] clusters, double @Nullable [] shares, double best) {
        Incoming incoming = incoming();
        double chi2 = estimate.chi2;
        var predictions = new Prediction[track.detector.size()];
        Chord chord = smooth(MomentumSpectrum.softness(step), predictions);
        return new Trajectory(clusters, shares, chi2, track.ndf(), step, best, incoming, chord, predictions);
    }

    /** Returns the {@link Trajectory#logLikelihood} that a track has in this detector, without the rest of its fit. */
    public double logPosterior(Measurements event, Trajectory fitted) {
        track.load(event, fitted.clusters(), fitted.shares(), fitted.chord().state());
        return fitSoftness();
    }

    /** Finds the likeliest step, leaves the filter at it, and returns its log-posterior. */
    private double fitSoftness() {
        step = 0;
        double best = logPosterior(step);
        if (!scatters) {
            return best;
        }
        // A large χ² mostly asks for more scattering, and a small one for less.
        double chi2 = estimate.chi2;
        int first = chi2 > track.ndf() ? 1 : -1, tried = 0;
        for (int turn = 0; turn < 2 && step == 0; turn++) {
            int way = turn == 0 ? first : -first;
            while (mayGain(chi2, track.ndf(), step, way)) {
                tried = step + way;
                double next = logPosterior(tried);
                if (!(next > best)) {
                    break;
                }
                best = next;
                step = tried;
                chi2 = estimate.chi2;
            }
        }
        return tried == step ? best : logPosterior(step);
    }

    private Incoming incoming() {
        Matrix2 u = estimate.covariance(alongU.set(1, 0, 0, 0, 0), alongV.set(0, 0, 1, 0, 0));
        Matrix2 v = estimate.covariance(alongU.set(0, 1, 0, 0, 0), alongV.set(0, 0, 0, 1, 0));
        return new Incoming(
                new TrackState().set(track.reference).add(1, estimate.state),
                new Vector2(u.vv(), v.vv()),
                new Vector2(u.uv() / u.vv(), v.uv() / v.vv()));
    }

    private double logPosterior(int step) {
        return filterBackwards(MomentumSpectrum.softness(step)).logLikelihood()
                + (scatters ? spectrum.logProbability(step) : 0);
    }

    /**
     * A step doubles or halves the kinks' variance. Up, it gains most if all of the χ² is one kink's; and down, if none is any's.
     * Where even that does not pay for a less likely softness, no step need be tried, which spares most tracks of a pure beam a second fit.
     */
    private boolean mayGain(double chi2, int ndf, int from, int way) {
        double gain = way > 0 ? chi2 / 4 - MomentumSpectrum.LOG_STEP : ndf * MomentumSpectrum.LOG_STEP;
        return gain + spectrum.logProbability(from + way) - spectrum.logProbability(from) > 0;
    }

    /** Runs the filter from the last layer to the first, and returns its estimate there. It holds until the next call. */
    private Estimate filterBackwards(double softness) {
        int first = track.firstStop(), last = track.lastStop();
        both.set(InformationFilter.NOTHING);
        for (int stop = downstream.length - 1; stop >= 0; stop--) {
            downstream[stop].set(both);
            if (stop < last) {
                track.scatter(stop, softness, both);
            }
            track.measure(stop, both);
            if (stop == first) {
                estimate.solve(upstream.join(both, track.vague));
            }
        }
        return estimate;
    }

    /** Runs the filter from the first layer, and joins it with the other at every stop. */
    private Chord smooth(double softness, Prediction[] predictions) {
        Intersection[] at = track.intersections;
        int first = track.firstStop(), last = track.lastStop(), middle = first;
        Navigator stops = track.navigator;
        double halfway = (stops.stop(first).depth() + stops.stop(last).depth()) / 2;
        while (middle + 1 < last && stops.stop(middle + 1).depth() <= halfway) {
            middle++;
        }
        Chord chord = null;
        upstream.set(track.vague);
        for (int stop = 0; stop < at.length; stop++) {
            if (stop > first) {
                track.scatter(stop, softness, upstream);
            }
            int slot = stops.stop(stop).slot();
            if (slot < predictions.length) {
                predictions[slot] =
                        estimate.solve(both.join(upstream, downstream[stop])).predict(at[stop]);
            }
            track.measure(stop, upstream);
            if (stop == middle) {
                chord = chord(estimate.solve(both.join(upstream, downstream[stop])), at[first].depth, at[last].depth);
            }
        }
        return Objects.requireNonNull(chord);
    }

    private Chord chord(Estimate middle, double first, double last) {
        double lever = (first + last) / 2 - referenceDepth();
        return new Chord(
                new TrackState().set(track.reference).add(1, middle.state),
                middle.covariance(alongU.set(1, 0, lever, 0, 0), alongV.set(0, 1, 0, lever, 0)),
                middle.covariance(alongU.set(0, 0, 1, 0, 0), alongV.set(0, 0, 0, 1, 0)),
                referenceDepth(),
                first,
                last);
    }

    /** Returns the log-likelihood of the track that is loaded, for a particle of some softness. */
    public double logLikelihood(double softness) {
        return filterBackwards(softness).logLikelihood();
    }

    public double chi2(double softness) {
        return filterBackwards(softness).chi2;
    }

    /** Returns the log-likelihood for chance, whose residuals fill evenly all that a search with some softness accepts up to some χ². */
    public double logChance(double softness, double mostChi2) {
        return logLikelihood(softness) + estimate.chi2 / 2 - Chance.logBall(mostChi2, track.ndf());
    }

    /** Returns where each slot expects a perfect track along the normal, from all other layers that make tracks. */
    public List<Prediction> ofNormalTrack(double softness) {
        var predictions = new Prediction[track.detector.size()];
        track.loadPerfect(new TrackState(), slot -> true);
        if (track.size == 0) {
            Arrays.fill(predictions, new Prediction(0, 0, 0, 0, 0, 0, 0, 0, 0, 0));
        } else {
            filterBackwards(softness);
            smooth(softness, predictions);
        }
        return List.of(predictions);
    }
}
