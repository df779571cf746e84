package org.gemtrack.jobs.calibrate;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.MipFilling;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.mip.Isolation;
import org.gemtrack.mip.PathCorrection;
import org.gemtrack.mip.Spectrum;
import org.jspecify.annotations.Nullable;

/** Fills the spectra of one task from its events' good tracks. */
public final class SpectrumFiller {
    private final class Layer {
        final LayerSpectra spectra;
        final double xi;

        /** Most tracks are in the run and at the angle of the one before. */
        private @Nullable AngleBin bin;

        private Tally raw = new Tally();
        private Tally corrected = new Tally();

        Layer(int layer) {
            spectra = new LayerSpectra(layer);
            double thickness = settings.layers().thickness(layer).orElse(filling.referenceThickness());
            xi = PathCorrection.xi(filling.landauWidth(), thickness / filling.referenceThickness());
        }

        void moveTo(AngleBin next) {
            if (!next.equals(bin)) {
                bin = next;
                raw = LayerSpectra.tally(spectra.raw, next);
                corrected = LayerSpectra.tally(spectra.corrected, next);
            }
        }
    }

    private final Settings settings;
    private final MipFilling filling;
    private final Layout layout;
    private final double[] normal;
    private final double longestPath;
    private final Isolation isolation;
    private final Map<Integer, Layer> layers = new HashMap<>();
    private Tally[] tallies = {};

    /** Takes the resolution on each axis. */
    public SpectrumFiller(Settings settings, Layout layout, double[] resolution) {
        this.settings = settings;
        this.layout = layout;
        filling = settings.filling();
        normal = settings.layers().unitNormal(layout.dimension());
        longestPath = 1 / Math.cos(Math.toRadians(filling.maxAngle()));
        isolation = new Isolation(normal, resolution, filling.isolation());
    }

    public List<LayerSpectra> spectra() {
        return layers.values().stream().map(layer -> layer.spectra).toList();
    }

    public void add(RawEvent event, Hits hits, Result result, List<Track> lines) {
        count(event, hits, result);
        double step = filling.energyStep() < 0 ? Dither.step(event.column(Field.ENERGY)) : filling.energyStep();
        for (Track track : lines) {
            double path = track.geometry().pathFactor(normal);
            if (track.size() >= filling.minHits()
                    && path <= longestPath
                    && track.pValue().orElse(1) >= filling.minPValue()) {
                var bin = new AngleBin(layout.run(event.key()), AngleBin.index(path));
                long hash = event.key().hash();
                for (int k = 0; k < track.size(); k++) {
                    int hit = track.hit(k);
                    double energy = hits.energy(hit) + step * Dither.amount(hash, hit);
                    if (energy > 0
                            && energy < Double.POSITIVE_INFINITY
                            && isolation.isIsolated(hits, hit, track, result.tracks())) {
                        fill(layer(hits.layer(hit)), tallies[hit], bin, energy, path);
                    }
                }
            }
        }
    }

    /** Counts each channel's hits and strays, which tell dead and noisy ones. */
    private void count(RawEvent event, Hits hits, Result result) {
        if (tallies.length < hits.size()) {
            tallies = new Tally[2 * hits.size()];
        }
        for (int hit = 0; hit < hits.size(); hit++) {
            if (hits.isFinite(hit)) {
                tallies[hit] = LayerSpectra.tally(layer(hits.layer(hit)).spectra.pads, Pad.of(event, hit));
                tallies[hit].hits++;
                tallies[hit].strays++;
            }
        }
        for (Track track : result.tracks()) {
            for (int k = 0; k < track.size(); k++) {
                tallies[track.hit(k)].strays--;
            }
        }
    }

    private void fill(Layer layer, Tally pad, AngleBin angle, double energy, double path) {
        int bin = Spectrum.bin(energy / filling.correction().growth(path, layer.xi));
        layer.moveTo(angle);
        pad.fill(bin, energy);
        layer.corrected.fill(bin, energy);
        layer.raw.fill(Spectrum.bin(energy), energy);
        layer.raw.pathSteps += (long) (path * Tally.PATH_STEPS + 0.5);
    }

    private Layer layer(int number) {
        Layer layer = layers.get(number);
        return layer != null ? layer : layers.computeIfAbsent(number, Layer::new);
    }
}
