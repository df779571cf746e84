package org.gemtrack.jobs.calibrate;

import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.gemtrack.calibration.Calibration;
import org.gemtrack.calibration.LayerSpectra;
import org.gemtrack.detector.Period;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.MipSettings;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.output.Part;
import org.gemtrack.jobs.output.TableWriter;
import org.gemtrack.jobs.tables.AngleTable;
import org.gemtrack.jobs.tables.ChannelTables;
import org.gemtrack.jobs.tables.SpectrumRow;

/** The constants of some layers, and the files that hold them. */
public record CalibrationTables(Calibration calibration, List<Part> parts) implements Serializable {
    /** Fits layers whose spectra are complete, and writes a part of each table. It runs on an executor. */
    public static CalibrationTables fit(
            Collection<LayerSpectra> layers,
            Settings settings,
            Kind run,
            List<Period> periods,
            Attempts attempts,
            int partition)
            throws IOException {
        MipSettings mip = settings.mip();
        Calibration calibration = layers.stream()
                .map(layer -> Calibration.of(
                        layer,
                        mip.fitting(),
                        mip.filling().threshold(),
                        settings.layers().thickness(layer.layer()).orElse(Double.NaN),
                        periods))
                .reduce(Calibration.NONE, Calibration::plus);

        return new CalibrationTables(
                calibration,
                layers.isEmpty() && partition > 0
                        ? List.of()
                        : List.of(
                                writeSpectra(layers, attempts.open(SpectrumRow.table(run), partition)),
                                attempts.write(ChannelTables.TABLE, partition, calibration.channels()),
                                attempts.write(AngleTable.of(run), partition, calibration.angles())));
    }

    /** The rows of all runs together might not fit in memory. */
    private static Part writeSpectra(Collection<LayerSpectra> layers, TableWriter<SpectrumRow> writer)
            throws IOException {
        try (writer) {
            for (LayerSpectra layer : layers) {
                writer.write(SpectrumRow.of(layer));
                for (Key run : layer.runs()) {
                    writer.write(SpectrumRow.of(layer, run));
                }
            }
            return writer.part();
        }
    }

    CalibrationTables plus(CalibrationTables other) {
        return new CalibrationTables(
                calibration.plus(other.calibration),
                Stream.concat(parts.stream(), other.parts.stream()).toList());
    }

    /** Adds what needs all layers: the text table, and the counts in the manifest. */
    public static void finish(Calibration calibration, Settings settings, OutputFolder output, Manifest manifest)
            throws IOException {
        output.write("mip_table.txt", ChannelTables.textTable(settings.mip().name(), calibration.channels()));
        manifest.put("channels", calibration.counts());
    }
}
