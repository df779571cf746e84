package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Side;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.mip.PathCorrection;
import org.gemtrack.mip.Spectrum;
import org.gemtrack.shape.Line;
import org.gemtrack.trackfit.Crossings;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;
import org.jspecify.annotations.Nullable;

/**
 * Fills spectra from events' good tracks. For one thread.
 */
public final class SpectrumFiller {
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
        final LayerSpectra spectra;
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
            spectra = new LayerSpectra(layer);
            index = new ChannelIndex(spectra.pads());
            double thickness = thicknesses.apply(layer).orElse(rules.referenceThickness());
            xi = PathCorrection.xi(rules.landauWidth(), thickness / rules.referenceThickness());
            exposure = Exposure.of(detector, layer, resolution, rules.isolation());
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
            int slot = detector.slot(spectra.layer());
            crossings = !numbered || !detector.isPlanar() || slot < 0
                    ? null
                    : spectra.crossings().computeIfAbsent(run, unused -> CrossingMap.of(detector.sensor(slot)));
        }

        void cross(Crossings all, int crossing, Side side) {
            double u = all.local(crossing, 0), v = all.local(crossing, 1);
            boolean seen = all.cluster(crossing) >= 0;
            int counter = crossings == null ? -1 : crossings.counter(u, v, side, all.isTested(crossing), seen);
            if (counter >= 0) {
                waiting[waitingCount++] = counter;
                if (waitingCount == waiting.length) {
                    flush();
                }
            }
        }

        void fill(int angle, int correctedBin, double energy, double growth, double path) {
            if (raw[angle] == null) {
                var bin = new AngleBin(run, angle);
                raw[angle] = LayerSpectra.tally(spectra.raw(), bin);
                corrected[angle] = LayerSpectra.tally(spectra.corrected(), bin);
            }
            corrected[angle].fill(correctedBin, energy, growth);
            raw[angle].fill(Spectrum.bin(energy), energy, 1);
            raw[angle].addPath(path);
        }
    }

    private static final String LINE = Line.FIT.label();

    private final Rules rules;
    private final IntFunction<OptionalDouble> thicknesses;
    private final Detector detector;
    private final double[] normal, resolution;
    private final double longestPath;
    private final boolean numbered;
    private final Map<Integer, Layer> layers = new HashMap<>();

    /** The layer last seen with each remainder of its number. */
    private final @Nullable Layer[] recent = new Layer[256];

    /** That of the last event. */
    private Key run = Key.NONE;

    /** The channel of each of the event's hits. */
    private Tally[] channels = {};

    /** Takes each layer's thickness, and whether the hits have channel numbers. */
    public SpectrumFiller(Rules rules, Setup setup, IntFunction<OptionalDouble> thicknesses, boolean numbered) {
        this.rules = rules;
        this.thicknesses = thicknesses;
        this.numbered = numbered;
        detector = setup.detector();
        normal = detector.axes().normal();
        resolution = setup.rules().finder().resolutions(normal.length);
        longestPath = 1 / Math.cos(Math.toRadians(rules.maxAngle()));
    }

    public List<LayerSpectra> spectra() {
        layers.values().forEach(Layer::flush);
        return layers.values().stream().map(layer -> layer.spectra).toList();
    }

    /** Takes any event with layers and energies. A shower is passed over. */
    public void add(TrackedEvent event) {
        Readout readout = event.readout();
        if (event.isShower() || readout.hits().size() == 0) {
            return;
        }
        if (!readout.run().equals(run)) {
            run = readout.run();
            layers.values().forEach(Layer::startRun);
        }
        Hits hits = event.alignedHits();
        List<Track> tracks = event.result().tracks();
        count(event, hits, tracks);
        if (event.isClean()) {
            double step = rules.energyStep() < 0 ? Dither.step(readout.signals()) : rules.energyStep();
            for (int t = 0; t < tracks.size(); t++) {
                if (isGood(tracks.get(t))) {
                    fill(hits, tracks.get(t), tracks, step, readout.key().hash());
                }
            }
            cross(event.crossings());
        }
    }

    private boolean isGood(Track track) {
        return track.shape().equals(LINE)
                && track.size() >= rules.minHits()
                && track.geometry().pathFactor(normal) <= longestPath
                && track.pValue().orElse(1) >= rules.minPValue();
    }

    /** Notes where tracks crossed each layer, which tells dead channels from unlit ones. */
    private void cross(Crossings crossings) {
        for (int k = 0; numbered && k < crossings.size(); k++) {
            Side side = crossings.side(k);
            if (side != null) {
                layer(crossings.sensor(k).layer()).cross(crossings, k, side);
            }
        }
    }

    /** Counts each channel's hits and strays, which tell dead and noisy ones. */
    private void count(TrackedEvent event, Hits hits, List<Track> tracks) {
        Readout readout = event.readout();
        Hits raw = readout.hits();
        if (channels.length < hits.size()) {
            channels = new Tally[2 * hits.size()];
        }
        // All are found before any is changed, so that their fetches from memory overlap.
        for (int hit = 0; hit < hits.size(); hit++) {
            long pad = readout.pad(hit);
            // A masked channel's hits show that it exists.
            if (hits.isFinite(hit)
                    || (raw.isFinite(hit) && detector.mask(raw.layer(hit)).isNamed(pad))) {
                channels[hit] = layer(raw.layer(hit)).index.tally(Pad.chip(pad), Pad.channel(pad));
            }
        }
        for (int hit = 0; hit < hits.size(); hit++) {
            if (hits.isFinite(hit)) {
                channels[hit].count();
                if (detector.isPlanar() && Pad.isChannel(readout.pad(hit))) {
                    channels[hit].locate(
                            detector.axes().u(raw, hit), detector.axes().v(raw, hit));
                }
            }
        }
        for (int t = 0; t < tracks.size(); t++) {
            for (int k = 0; k < tracks.get(t).size(); k++) {
                channels[tracks.get(t).hit(k)].claim();
            }
        }
    }

    private void fill(Hits hits, Track track, List<Track> tracks, double step, long eventHash) {
        int angle = 0;
        double xi = Double.NaN, path = Double.NaN, growth = 1;
        for (int k = 0; k < track.size(); k++) {
            int hit = track.hit(k);
            double energy = hits.energy(hit) + step * Dither.amount(eventHash, hit);
            if (!(energy > 0 && energy < Double.POSITIVE_INFINITY)) {
                continue;
            }
            Layer layer = layer(hits.layer(hit));
            double own = track.geometry().pathFactor(layer.exposure.normal());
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
        int place = number & (recent.length - 1);
        Layer layer = recent[place];
        if (layer == null || layer.spectra.layer() != number) {
            layer = layers.computeIfAbsent(number, Layer::new);
            recent[place] = layer;
        }
        return layer;
    }
}
