package org.gemtrack.jobs.calibrate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gemtrack.detector.Detector;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.MipFilling;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.input.Pad;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.mip.PathCorrection;
import org.gemtrack.mip.Spectrum;
import org.jspecify.annotations.Nullable;

/** Fills the spectra of one task from its events' good tracks. */
public final class SpectrumFiller {
    private final class Layer {
        final LayerSpectra spectra;
        final double xi;
        final Exposure exposure;

        // The current run's, by angle bin.
        final Tally[] raw = new Tally[AngleBin.COUNT];
        final Tally[] corrected = new Tally[AngleBin.COUNT];

        Layer(int layer) {
            spectra = new LayerSpectra(layer);
            double thickness = settings.layers().thickness(layer).orElse(filling.referenceThickness());
            xi = PathCorrection.xi(filling.landauWidth(), thickness / filling.referenceThickness());
            exposure = Exposure.of(detector, layer, normal, resolution, filling.isolation());
        }

        void fill(int angle, int correctedBin, double energy, long correction, double path) {
            if (raw[angle] == null) {
                raw[angle] = LayerSpectra.tally(spectra.raw, new AngleBin(run, angle));
                corrected[angle] = LayerSpectra.tally(spectra.corrected, new AngleBin(run, angle));
            }
            corrected[angle].fill(correctedBin, energy, correction);
            raw[angle].fill(Spectrum.bin(energy), energy, (long) Tally.CORRECTION_STEPS);
            raw[angle].pathSteps += (long) (path * Tally.PATH_STEPS + 0.5);
        }
    }

    private final Settings settings;
    private final MipFilling filling;
    private final double[] normal;
    private final double longestPath;
    private final double[] resolution;
    private final @Nullable Detector detector;
    private final Map<Integer, Layer> layers = new HashMap<>();

    /** The layer last seen with each remainder of its number. */
    private final Layer[] recent = new Layer[256];

    private final ChannelTallies channels = new ChannelTallies(layer -> layer(layer).spectra);
    private Key run = new Key(new Object[1]);

    /** The channel of each of the event's hits. */
    private int[] slots = {};

    /** Takes the resolution on each axis, and the detector if it is described. */
    public SpectrumFiller(Settings settings, double[] resolution, @Nullable Detector detector) {
        this.resolution = resolution;
        this.detector = detector;
        this.settings = settings;
        filling = settings.filling();
        normal = settings.layers().unitNormal(resolution.length);
        longestPath = 1 / Math.cos(Math.toRadians(filling.maxAngle()));
    }

    public List<LayerSpectra> spectra() {
        channels.finish();
        return layers.values().stream().map(layer -> layer.spectra).toList();
    }

    public void add(Key run, RawEvent event, Hits hits, Result result, List<Track> lines) {
        if (!run.equals(this.run)) {
            this.run = run;
            layers.values().forEach(layer -> Arrays.fill(layer.raw, null));
        }
        count(event, hits, result.tracks());
        double step = filling.energyStep() < 0 ? Dither.step(event.column(Field.ENERGY)) : filling.energyStep();
        for (Track track : lines) {
            double path = track.geometry().pathFactor(normal);
            if (track.size() >= filling.minHits()
                    && path <= longestPath
                    && track.pValue().orElse(1) >= filling.minPValue()) {
                fill(hits, track, result.tracks(), path, step, event.key().hash());
            }
        }
    }

    /** Counts each channel's hits and strays, which tell dead and noisy ones. */
    private void count(RawEvent event, Hits hits, List<Track> tracks) {
        if (slots.length < hits.size()) {
            slots = new int[2 * hits.size()];
        }
        for (int hit = 0; hit < hits.size(); hit++) {
            if (hits.isFinite(hit)) {
                slots[hit] = channels.count(
                        hits.layer(hit),
                        event.index(Field.CHIP, hit, Pad.NONE),
                        event.index(Field.CHANNEL, hit, Pad.NONE));
            }
        }
        for (Track track : tracks) {
            for (int k = 0; k < track.size(); k++) {
                channels.claim(slots[track.hit(k)]);
            }
        }
    }

    private void fill(Hits hits, Track track, List<Track> tracks, double usualPath, double step, long eventHash) {
        int angle = 0;
        double xi = Double.NaN, path = Double.NaN, growth = 1;
        for (int k = 0; k < track.size(); k++) {
            int hit = track.hit(k);
            double energy = hits.energy(hit) + step * Dither.amount(eventHash, hit);
            Layer layer = layer(hits.layer(hit));
            if (energy > 0
                    && energy < Double.POSITIVE_INFINITY
                    && layer.exposure.isolation().isIsolated(hits, hit, track, tracks)) {
                double own = layer.exposure.path(track, usualPath);
                if (own > longestPath) {
                    continue;
                }
                if (layer.xi != xi || own != path) {
                    xi = layer.xi;
                    path = own;
                    angle = AngleBin.index(path);
                    growth = filling.correction().growth(path, xi);
                }
                int bin = Spectrum.bin(energy / growth);
                long correction = (long) (growth * Tally.CORRECTION_STEPS);
                channels.fill(slots[hit], bin, energy, correction);
                layer.fill(angle, bin, energy, correction, path);
            }
        }
    }

    private Layer layer(int number) {
        int place = number & (recent.length - 1);
        if (recent[place] == null || recent[place].spectra.layer != number) {
            recent[place] = layers.computeIfAbsent(number, Layer::new);
        }
        return recent[place];
    }
}
