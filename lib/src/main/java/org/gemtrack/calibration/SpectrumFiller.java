package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Side;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.mip.PathCorrection;
import org.gemtrack.mip.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * Fills spectra from events' good tracks. For one thread.
 *
 * @param <R> what names a run
 */
public final class SpectrumFiller<R extends Comparable<R> & Serializable> implements Side.Listener {
    /**
     * Which hits go into spectra, and how they are corrected. Spectra add only if these agree.
     *
     * @param maxAngle in degrees
     * @param threshold zero for the least energy seen
     * @param energyStep negative if it is to be recognised
     */
    public record Rules(
            PathCorrection correction,
            double landauWidth,
            double referenceThickness,
            int minHits,
            double minPValue,
            double maxAngle,
            double isolation,
            double threshold,
            double energyStep)
            implements Serializable {}

    private final class Layer {
        final LayerSpectra<R> spectra;
        final ChannelIndex index;
        final double xi;
        final Exposure exposure;

        // The current run's, by angle bin.
        final Tally[] raw = new Tally[AngleBin.COUNT];
        final Tally[] corrected = new Tally[AngleBin.COUNT];

        @Nullable
        CrossingMap crossings;

        /** The maps of all layers do not fit the processor's cache, so crossings wait here and reach one map together. */
        final int[] waiting = new int[1 << 14];

        int waitingCount;

        Layer(int layer) {
            spectra = new LayerSpectra<>(layer);
            index = new ChannelIndex(spectra.pads());
            double thickness = thicknesses.apply(layer).orElse(rules.referenceThickness());
            xi = PathCorrection.xi(rules.landauWidth(), thickness / rules.referenceThickness());
            exposure = Exposure.of(described ? detector : null, layer, normal, resolution, rules.isolation());
            startRun();
        }

        void flush() {
            if (crossings != null) {
                crossings.add(waiting, waitingCount);
            }
            waitingCount = 0;
        }

        void startRun() {
            flush();
            Arrays.fill(raw, null);
            int slot = detector == null ? -1 : detector.slot(spectra.layer());
            crossings = detector == null || slot < 0 || run == null
                    ? null
                    : spectra.crossings()
                            .computeIfAbsent(
                                    run,
                                    unused -> CrossingMap.of(
                                            Objects.requireNonNull(detector).sensor(slot)));
        }

        void fill(int angle, int correctedBin, double energy, double growth, double path) {
            if (raw[angle] == null) {
                var bin = new AngleBin<R>(Objects.requireNonNull(run), angle);
                raw[angle] = LayerSpectra.tally(spectra.raw(), bin);
                corrected[angle] = LayerSpectra.tally(spectra.corrected(), bin);
            }
            corrected[angle].fill(correctedBin, energy, growth);
            raw[angle].fill(Spectrum.bin(energy), energy, 1);
            raw[angle].addPath(path);
        }
    }

    private final Rules rules;
    private final Mask mask;
    private final IntFunction<OptionalDouble> thicknesses;
    private final double[] normal;
    private final double longestPath;
    private final double[] resolution;
    private final @Nullable Detector detector;
    private final boolean described;
    private final Map<Integer, Layer> layers = new HashMap<>();

    /** The layer last seen with each remainder of its number. */
    private final List<@Nullable Layer> recent = new ArrayList<>(Collections.nCopies(256, null));

    /** That of the last event. */
    private @Nullable R run;

    /** The channel of each of the event's hits. */
    private Tally[] channels = {};

    /** Takes each layer's thickness, their unit normal, the resolution on each axis, the detector if the layers are flat, and whether it is described. */
    public SpectrumFiller(
            Rules rules,
            Mask mask,
            IntFunction<OptionalDouble> thicknesses,
            double[] normal,
            double[] resolution,
            @Nullable Detector detector,
            boolean described) {
        this.described = described;
        this.rules = rules;
        this.mask = mask;
        this.thicknesses = thicknesses;
        this.normal = normal;
        this.resolution = resolution;
        this.detector = detector;
        longestPath = 1 / Math.cos(Math.toRadians(rules.maxAngle()));
    }

    public List<LayerSpectra<R>> spectra() {
        layers.values().forEach(Layer::flush);
        return layers.values().stream().map(layer -> layer.spectra).toList();
    }

    /** Takes an event's hits before and after they were placed, with those of its result's tracks that may measure a layer. */
    public void add(R run, Readings readings, Hits raw, Hits hits, Result result, List<Track> lines) {
        if (!run.equals(this.run)) {
            this.run = run;
            layers.values().forEach(Layer::startRun);
        }
        count(readings, raw, hits, result.tracks());
        double step = rules.energyStep() < 0 ? Dither.step(readings.energies()) : rules.energyStep();
        for (Track track : lines) {
            double path = track.geometry().pathFactor(normal);
            if (track.size() >= rules.minHits()
                    && path <= longestPath
                    && track.pValue().orElse(1) >= rules.minPValue()) {
                fill(hits, track, result.tracks(), path, step, readings.hash());
            }
        }
    }

    /** Takes a crossing of the event that was last added. */
    @Override
    public void crossed(int layer, double u, double v, Side side, boolean tested, boolean passed) {
        Layer at = layer(layer);
        int counter = at.crossings == null ? -1 : at.crossings.counter(u, v, side, tested, passed);
        if (counter >= 0) {
            at.waiting[at.waitingCount++] = counter;
            if (at.waitingCount == at.waiting.length) {
                at.flush();
            }
        }
    }

    /** Counts each channel's hits and strays, which tell dead and noisy ones. */
    private void count(Readings readings, Hits raw, Hits hits, List<Track> tracks) {
        if (channels.length < hits.size()) {
            channels = new Tally[2 * hits.size()];
        }
        // All are found before any is changed, so that their fetches from memory overlap.
        for (int hit = 0; hit < hits.size(); hit++) {
            // A masked channel's hits show that it exists.
            if (hits.isFinite(hit) || mask.hides(hits.layer(hit), readings, hit)) {
                channels[hit] = layer(hits.layer(hit)).index.tally(readings.chip(hit), readings.channel(hit));
            }
        }
        for (int hit = 0; hit < hits.size(); hit++) {
            if (hits.isFinite(hit)) {
                channels[hit].count();
                if (detector != null && readings.channel(hit) != Pad.NONE) {
                    channels[hit].locate(
                            detector.axes().u(raw, hit), detector.axes().v(raw, hit));
                }
            }
        }
        for (Track track : tracks) {
            for (int k = 0; k < track.size(); k++) {
                channels[track.hit(k)].claim();
            }
        }
    }

    private void fill(Hits hits, Track track, List<Track> tracks, double usualPath, double step, long eventHash) {
        int angle = 0;
        double xi = Double.NaN, path = Double.NaN, growth = 1;
        for (int k = 0; k < track.size(); k++) {
            int hit = track.hit(k);
            double energy = hits.energy(hit) + step * Dither.amount(eventHash, hit);
            if (!(energy > 0 && energy < Double.POSITIVE_INFINITY)) {
                continue;
            }
            Layer layer = layer(hits.layer(hit));
            double own = layer.exposure.path(track, usualPath);
            if (own > longestPath || !layer.exposure.isolation().isIsolated(hits, hit, track, tracks)) {
                continue;
            }
            if (layer.xi != xi || own != path) {
                xi = layer.xi;
                path = own;
                angle = AngleBin.index(path);
                growth = rules.correction().growth(path, xi);
            }
            int bin = Spectrum.bin(energy / growth);
            channels[hit].fill(bin, energy, growth);
            layer.fill(angle, bin, energy, growth, path);
        }
    }

    private Layer layer(int number) {
        int place = number & (recent.size() - 1);
        Layer layer = recent.get(place);
        if (layer == null || layer.spectra.layer() != number) {
            layer = layers.computeIfAbsent(number, Layer::new);
            recent.set(place, layer);
        }
        return layer;
    }
}
