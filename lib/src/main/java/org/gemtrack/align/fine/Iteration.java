package org.gemtrack.align.fine;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.GivenLayer;
import org.gemtrack.detector.Scatterer;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.trackfit.TrackDerivatives;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;

/**
 * One step from the tracks that were found with a detector to a better detector. It fits the beam, which weighs the
 * tracks, and then the layers' places and errors.
 */
public final class Iteration {
    /** Sums are made in a fixed number of parts, so the number of cores changes nothing. */
    private static final int PARTS = 4;

    /**
     * Errors that are slightly wrong, pixels that beat against each other and tracks that are lost over an edge all bias
     * a layer by a few hundredths of a track's error. That is the error of so many tracks, so no sample counts as more
     * against the priors. Without this, large samples would fit rises and tilts to those biases.
     */
    private static final double TRUSTED_TRACKS = 1_000;

    /** A layer is strained if it leaves this much χ² for each cluster, and at least so much in all. */
    private static final double STRAIN = 0.3, LEAST_STRAIN = 100;

    private final Setup before;
    private final BeamFit beam;
    private final double[] clusters;
    private final List<RigidLayer> layers;
    private final double discount;
    private final WeakModes weakModes;
    private final RigidFit rigid;
    private final VarianceFit variances;
    private final VarianceFit.Solution widths;

    Iteration(Setup before, List<TrackedEvent> events, Set<Integer> moving, FineAlignment alignment) {
        this.before = before;
        Detector detector = before.detector();
        beam = new BeamFit(before, events);
        PlaneEquations planes = sum(detector, () -> new PlaneEquations(detector));
        clusters = planes.clusters;
        layers = moving.stream()
                .sorted()
                .map(slot -> new RigidLayer(detector, slot, alignment.given().apply(slot)))
                .toList();
        discount = 1 / (1 + Quantiles.median(moving.stream().mapToDouble(slot -> clusters[slot])) / TRUSTED_TRACKS);
        NormalEquations chi2 = planes.result()
                .of(layers.stream()
                        .flatMapToInt(layer -> PlaneEquations.numbers(layer.slot))
                        .toArray());
        weakModes = new WeakModes(detector, layers, beam.firstSlopes, alignment.beam());
        rigid = new RigidFit(new GaussNewton(chi2.times(discount), weakModes.ofBeam, layers));
        // With the layers in their new places, or what they had to move would count as their errors.
        variances = new VarianceFit(
                detector,
                sum(placed(), () -> new VarianceEquations(detector, beam.softness))
                        .result(),
                alignment.finest(),
                beam.tracks.stream().anyMatch(track -> track.beam().spread() > 0));
        // Widths that the user gave wait until the end, since wrong ones would lose tracks and bias the places.
        widths = variances.solve(slot -> GivenLayer.NONE, detector.beam());
    }

    /** What tracks add to. */
    interface Sums<T> {
        void add(TrackDerivatives fit, WeightedTrack track);

        /** Adds others in place, and returns these. */
        T add(T other);
    }

    private <T extends Sums<T>> T sum(Detector detector, Supplier<T> empty) {
        return IntStream.range(0, PARTS)
                .parallel()
                .mapToObj(part -> {
                    T sums = empty.get();
                    var derivatives = new TrackDerivatives(detector);
                    for (int k = part; k < beam.tracks.size(); k += PARTS) {
                        WeightedTrack track = beam.tracks.get(k);
                        derivatives.load(track.event(), track.fit(), track.likeliestLine(), track.softness());
                        sums.add(derivatives, track);
                    }
                    return sums;
                })
                .toList()
                .stream()
                .reduce(T::add)
                .orElseThrow();
    }

    /** Returns the number of tracks that were used. */
    public int tracks() {
        return Math.max(1, beam.realTracks());
    }

    double hitFraction(int slot) {
        return clusters[slot] / tracks();
    }

    /** Returns the χ² by which the layers moved, for each track. */
    double moved() {
        return rigid.moved() / discount / tracks();
    }

    /** Returns the share by which the errors changed. */
    double varianceChange() {
        return variances.change(widths);
    }

    /** Tells whether its errors go back by over half of the change that an earlier one called for. */
    boolean undoes(Iteration earlier) {
        return variances.undoes(widths, earlier.variances.step(earlier.widths));
    }

    /** Returns the setup for the next iteration, with a share of the change in its errors. */
    Setup next(double share) {
        return beam.applyTo(before.with(rescaled(variances.towards(placed(), widths, share))));
    }

    /** Returns the setup as it was learned. */
    public Setup learned() {
        return beam.applyTo(before.with(rescaled(variances.apply(placed(), widths))));
    }

    /** Scattering is now counted from another usual particle, which passive layers must follow unless they were given. */
    private Detector rescaled(Detector detector) {
        return detector.withScatterers(detector.scatterers().stream()
                .map(layer ->
                        detector.description().isOpen(detector.description().thickness(layer))
                                ? layer.scattering(beam.softness * layer.scattering())
                                : layer)
                .toList());
    }

    private Detector placed() {
        var sensors = new ArrayList<>(before.detector().sensors());
        for (int b = 0; b < layers.size(); b++) {
            sensors.set(layers.get(b).slot, sensors.get(layers.get(b).slot).at(rigid.placement(b)));
        }
        return before.detector().with(sensors::get);
    }

    /**
     * A detector with the errors of its widths.
     *
     * @param errors for each slot: those of its two resolutions and of its scattering, or NaN
     */
    public record Widths(Detector detector, List<double[]> errors) {}

    /**
     * Returns the detector with the widths that the user gave, and the others fitted beside those. Materials without a
     * momentum give the beam one.
     */
    public Widths withGivenWidths() {
        Detector detector = placed();
        IntFunction<GivenLayer> given =
                slot -> detector.description().given(detector.sensor(slot).id());
        Description description = detector.description();
        // A passive layer is mostly thicker than the sensors, and so shows the momentum better.
        Beam usual = !description.lacksMomentum()
                ? detector.beam()
                : rescaled(detector).scatterers().stream()
                        .filter(layer -> description.thickness(layer).followsMomentum())
                        .max(Comparator.comparingDouble(Scatterer::scattering))
                        .map(layer -> description.beamThatScatters(layer.scattering()
                                / description.thickness(layer).kink(detector.beam(), 0)))
                        .orElseGet(() -> variances.withMomentum(given, widths));
        VarianceFit.Solution solution = variances.solve(given, usual);
        return new Widths(rescaled(variances.apply(detector.with(usual), solution)), variances.errors(solution));
    }

    /**
     * The slots that moved, and the moves that neither the tracks nor the layers that were held could fix.
     */
    public record Placements(SortedMap<Integer, FittedPlacement> bySlot, Set<WeakMode> weakModes) {}

    public Placements placements() {
        WeakModes.Errors errors = weakModes.errors(rigid, discount);
        var fitted = new TreeMap<Integer, FittedPlacement>();
        for (int b = 0; b < layers.size(); b++) {
            int slot = layers.get(b).slot;
            boolean strained = rigid.misfit(b) / discount > Math.max(LEAST_STRAIN, STRAIN * clusters[slot]);
            fitted.put(slot, new FittedPlacement(errors.ofLayer(b), rigid.rival(b), (int) clusters[slot], strained));
        }
        return new Placements(fitted, errors.unseen());
    }
}
