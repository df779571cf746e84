package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gemtrack.cluster.ClusterSignal;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Track;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.gemtrack.mip.PathCorrection;
import org.gemtrack.shape.Line;
import org.gemtrack.spectrum.Dither;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackSide;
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
        final ChannelQueue channels = new ChannelQueue();
        final double xi;
        Exposure exposure;

        /** Whether its entries are whole clusters. Pixels that fire alone are the weak ones. */
        final boolean byClusters;

        final boolean binary;

        // The current run's, by angle bin.
        final Tally[] raw = new Tally[AngleBin.COUNT];
        final Tally[] corrected = new Tally[AngleBin.COUNT];

        @Nullable
        CrossingMap crossings;

        Layer(SensorId layer) {
            spectra = new LayerSpectra(layer);

            double thickness = thicknesses.apply(layer).orElse(rules.referenceThickness());
            xi = PathCorrection.xi(rules.landauWidth(), thickness / rules.referenceThickness());
            exposure = Exposure.of(placed, layer, resolution, rules.isolation());
            int slot = detector.slot(layer);
            byClusters = slot >= 0 && detector.sharesCharge(slot);
            binary = slot >= 0 && detector.isBinary(slot);
            if (byClusters) {
                spectra.signals().markAsClusters();
            }
            startRun();
        }

        void endRun() {
            spectra.add(run, channels.take());
        }

        void startRun() {
            Arrays.fill(raw, null);
            int slot = detector.slot(spectra.layer());
            crossings = !numbered || !detector.isPlanar() || slot < 0
                    ? null
                    : spectra.crossings().computeIfAbsent(run, unused -> CrossingMap.of(detector.sensor(slot)));
        }

        void cross(Crossing at, TrackSide side) {
            int counter = crossings == null
                    ? -1
                    : crossings.counter(at.local(0), at.row(), side, at.isTested(), at.hasCluster());
            if (crossings != null && counter >= 0) {
                crossings.add(counter);
            }
        }

        void fill(int angle, double energy, double growth, double path) {
            if (raw[angle] == null) {
                var bin = new AngleBin(run, angle);
                raw[angle] = LayerSpectra.tally(spectra.raw(), bin);
                corrected[angle] = LayerSpectra.tally(spectra.corrected(), bin);
            }
            corrected[angle].fill(energy, growth);
            raw[angle].fill(energy, 1);
            raw[angle].addPath(path);
        }
    }

    private static final String LINE = Line.FIT.label();

    private final Rules rules;
    private final Function<SensorId, OptionalDouble> thicknesses;
    private final Detector detector;
    private final double[] normal, resolution;
    private final double longestPath;
    private final boolean numbered, hasPixels;
    private final Map<SensorId, Layer> layers = new HashMap<>();

    /** The layer last seen with each remainder of its number. */
    private final @Nullable Layer[] recent = new Layer[256];

    /** That of the last event. */
    private Key run = Key.NONE;

    /** Likewise. A layer may have another tilt in each period. */
    private Detector placed;

    /** By hit: whether it is on a track, the energy that it gives a spectrum or zero, and the correction of that. */
    private boolean[] onTrack = {};

    private double[] entries = {}, growths = {};

    /** Takes each layer's thickness, and whether the hits have channel numbers. */
    public SpectrumFiller(Rules rules, Setup setup, Function<SensorId, OptionalDouble> thicknesses, boolean numbered) {
        this.rules = rules;
        this.thicknesses = thicknesses;
        this.numbered = numbered;
        placed = detector = setup.detector();
        normal = detector.axes().normal();
        hasPixels = IntStream.range(0, detector.size()).anyMatch(detector::sharesCharge);
        resolution = setup.rules().finder().resolutions(normal.length);
        longestPath = 1 / Math.cos(Math.toRadians(rules.maxAngle()));
    }

    public List<LayerSpectra> spectra() {
        layers.values().forEach(Layer::endRun);
        return layers.values().stream().map(layer -> layer.spectra).toList();
    }

    /** Takes any event with layers and energies. A shower is passed over. */
    public void add(TrackedEvent event) {
        Readout readout = event.readout();
        if (event.isShower() || readout.hits().size() == 0) {
            return;
        }
        if (!readout.run().equals(run)) {
            layers.values().forEach(Layer::endRun);
            run = readout.run();
            layers.values().forEach(Layer::startRun);
        }
        if (!event.detector().equals(placed)) {
            placed = event.detector();
            layers.forEach(
                    (number, layer) -> layer.exposure = Exposure.of(placed, number, resolution, rules.isolation()));
        }
        Hits hits = event.alignedHits();
        List<Track> tracks = event.tracks();
        mark(hits, tracks);
        if (event.isClean()) {
            double step = rules.energyStep() < 0 ? Dither.step(readout.signals()) : rules.energyStep();
            for (int t = 0; t < tracks.size(); t++) {
                if (isGood(tracks.get(t))) {
                    fill(readout, hits, tracks.get(t), tracks, step);
                    if (hasPixels) {
                        fillClusters(event, t, step);
                    }
                }
            }
            if (numbered) {
                event.forEachCrossing(this::cross);
            }
        }
        count(readout, hits);
    }

    private boolean isGood(Track track) {
        return track.shape().equals(LINE)
                && track.size() >= rules.minHits()
                && track.geometry().pathFactor(normal) <= longestPath
                && track.pValue().orElse(1) >= rules.minPValue();
    }

    /** Notes where tracks crossed each layer, which tells dead channels from unlit ones. */
    private void cross(Crossing crossing) {
        TrackSide side = crossing.side();
        if (side != null) {
            layer(crossing.sensor().id()).cross(crossing, side);
        }
    }

    private void mark(Hits hits, List<Track> tracks) {
        if (onTrack.length < hits.size()) {
            onTrack = new boolean[2 * hits.size()];
            entries = new double[onTrack.length];
            growths = new double[onTrack.length];
        }
        for (int t = 0; t < tracks.size(); t++) {
            for (int k = 0; k < tracks.get(t).size(); k++) {
                onTrack[tracks.get(t).hit(k)] = true;
            }
        }
    }

    /** Gives each channel its entry, and counts its hits and strays, which tell dead and noisy ones. */
    private void count(Readout readout, Hits used) {
        Hits raw = readout.hits();
        double[] signals = readout.signals();
        for (int hit = 0; hit < raw.size(); hit++) {
            long pad = readout.pad(hit);
            if (used.isFinite(hit)) {
                boolean placed = detector.isPlanar() && Pad.isChannel(pad);
                double u = placed ? detector.axes().u(raw, hit) : Double.NaN,
                        v = placed ? detector.axes().v(raw, hit) : Double.NaN;
                Layer layer = layer(readout.sensor(hit));
                layer.channels.add(pad, u, v, !onTrack[hit], entries[hit], growths[hit]);
                if (onTrack[hit] && signals != null) {
                    layer.spectra.signals().add(layer.binary ? 1 : signals[hit], raw.energy(hit));
                }
            } else if (raw.isFinite(hit) && detector.mask(readout.sensor(hit)).isNamed(pad)) {
                // A masked channel's hits show that it exists.
                layer(readout.sensor(hit)).channels.tally(pad);
            }
            onTrack[hit] = false;
            entries[hit] = 0;
        }
    }

    private void fill(Readout readout, Hits hits, Track track, List<Track> tracks, double step) {
        int angle = 0;
        double xi = Double.NaN, path = Double.NaN, growth = 1;
        for (int k = 0; k < track.size(); k++) {
            int hit = track.hit(k);
            double energy =
                    hits.energy(hit) + step * Dither.amount(readout.key().hash(), hit);
            if (!(energy > 0 && energy < Double.POSITIVE_INFINITY)) {
                continue;
            }
            Layer layer = layer(readout.sensor(hit));
            double own = track.geometry().pathFactor(layer.exposure.normal());
            if (layer.byClusters
                    || own > longestPath
                    || !layer.exposure.isolation().isIsolated(hits, hit, track, tracks)) {
                continue;
            }
            if (layer.xi != xi || own != path) {
                xi = layer.xi;
                path = own;
                angle = AngleBin.index(path);
                growth = rules.correction().growth(path, xi);
            }
            entries[hit] = energy;
            growths[hit] = growth;
            layer.fill(angle, energy, growth, path);
        }
    }

    /** A cluster's charge counts for the channel of its seed. */
    private void fillClusters(TrackedEvent event, int number, double step) {
        Track track = event.tracks().get(number);
        for (Crossing crossing : event.passages().get(number).crossings()) {
            Layer layer = layer(crossing.sensor().id());
            if (!layer.byClusters || layer.binary || !crossing.hasCluster() || !Exposure.isWhole(event, crossing)) {
                continue;
            }
            ClusterSignal signal = event.signal(crossing.cluster());
            double charge =
                    signal.charge() + step * Dither.amount(event.readout().key().hash(), signal.seed());
            double path = track.geometry().pathFactor(layer.exposure.normal());
            if (charge > 0 && charge < Double.POSITIVE_INFINITY && path <= longestPath) {
                Tally channel = layer.channels.tally(event.readout().pad(signal.seed()));
                for (int k = 0; k < event.clusters().pixels(crossing.cluster()); k++) {
                    channel.reach(event.readout().hits().energy(event.clusters().hit(crossing.cluster(), k)));
                }
                entries[signal.seed()] = charge;
                growths[signal.seed()] = rules.correction().growth(path, layer.xi);
                layer.fill(AngleBin.index(path), charge, growths[signal.seed()], path);
            }
        }
    }

    private Layer layer(SensorId id) {
        int place = (3 * id.number() + id.axis()) & (recent.length - 1);
        Layer layer = recent[place];
        if (layer == null || layer.spectra.layer().compareTo(id) != 0) {
            layer = layers.computeIfAbsent(id, Layer::new);
            recent[place] = layer;
        }
        return layer;
    }
}
