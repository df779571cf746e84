package org.gemtrack.jobs.calibrate;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.gemtrack.calibration.Calibration;
import org.gemtrack.calibration.LayerSpectra;
import org.gemtrack.calibration.Numbering;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.SettingsSource;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.KeyColumns;
import org.gemtrack.jobs.input.files.InputFiles;
import org.gemtrack.jobs.input.side.ChannelFile;
import org.gemtrack.jobs.input.stored.TableReader;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.plan.Provenance;
import org.gemtrack.jobs.report.CalibrationReport;
import org.gemtrack.jobs.report.Report;
import org.gemtrack.jobs.report.TimelineReport;
import org.gemtrack.jobs.report.text.CalibrationText;
import org.gemtrack.jobs.results.RunTables;
import org.gemtrack.jobs.tables.HistoryTables;
import org.gemtrack.jobs.tables.SpectrumRow;
import org.gemtrack.jobs.text.Prose;
import scala.Tuple2;

/** Adds the spectra of finished outputs and fits them again, without reading a hit. */
public final class Recalibration {
    /** The settings that filled the spectra or that fit them. */
    private static final String INHERITED =
            "mip\\.(?!constants).*|layers\\.(normal|thickness)|input\\.(pedestals|length-unit|columns\\.energy)";

    private final Session session;
    private final List<Path> folders;
    private final Provenance provenance;
    private final JsonNode firstSettings;
    private final List<String> warnings = new ArrayList<>();

    /** Checks that the outputs may be added. */
    public Recalibration(Session session, List<Path> folders) throws IOException {
        this.session = session;
        this.folders = folders;
        JsonNode first = Manifest.read(session.storage(), folders.get(0));
        firstSettings = first.path("settings");
        Provenance all = Provenance.read(first, folders.get(0));
        var holders = new HashMap<String, Path>();
        var old = new ArrayList<String>();
        for (Path folder : folders) {
            Provenance next = Provenance.read(Manifest.read(session.storage(), folder), folder);
            all.difference(next).ifPresent(difference -> {
                throw new UserError(
                        "the spectra of %s and %s are not comparable: %s. Reconstruct them alike, or calibrate them apart",
                        Storage.show(folders.get(0)), Storage.show(folder), difference);
            });
            all = holders.isEmpty() ? all : all.add(next);
            for (String source : next.sources()) {
                Path holder = holders.put(source, folder);
                if (holder != null) {
                    throw new UserError(
                            "%s and %s hold the same output, which would count twice; leave one out",
                            Storage.show(holder), Storage.show(folder));
                }
            }
            if (next.mayHoldShowers()) {
                old.add(Storage.show(folder));
            }
        }
        if (!old.isEmpty() && old.size() < folders.size()) {
            warnings.add(
                    "The spectra of " + Prose.some(old)
                            + " are of format 1, and may hold showers, which the others leave out. Reconstruct those runs again to be sure.");
        }
        provenance = all;
    }

    /** Returns the settings that the first output was calibrated with, for options to go over. */
    public SettingsSource settings() {
        var source = new SettingsSource();
        firstSettings.properties().stream()
                .filter(setting -> setting.getKey().matches(INHERITED))
                .forEach(setting -> source.addValue(
                        setting.getKey(),
                        setting.getValue().isTextual()
                                ? setting.getValue().asText()
                                : setting.getValue().toString(),
                        Manifest.NAME));
        return source;
    }

    /** Takes whether a run that is in several outputs counts only from the last. */
    public void run(Settings settings, boolean replace, OutputFolder output) throws IOException {
        provenance.difference(settings.spectrumSettings(provenance.dimension())).ifPresent(difference -> {
            throw new UserError(
                    "the spectra were filled with other settings than those given: %s. To change it, reconstruct again",
                    difference);
        });
        var manifest = new Manifest("calibrate");
        Optional<ChannelFile> mask = Optional.ofNullable(settings.input().mask())
                .map(file -> ChannelFile.mask(session.storage(), file, provenance.fields()));
        var joined = new JoinedRuns(session.storage(), folders, provenance.runKind(), replace);
        warnings.addAll(joined.warnings());
        CalibrationTables fitted =
                fit(joined, settings, mask.map(ChannelFile::asMasks).orElse(Map.of()), output.attempts());
        Calibration calibration = fitted.calibration();
        output.accept(fitted.parts());
        var tables = new RunTables(output);
        joined.write(tables);
        tables.write(HistoryTables.gains(provenance.runKind()), calibration.runs());
        Stream.concat(
                        CalibrationText.warnings(calibration).stream(),
                        CalibrationText.changes(calibration, Set.of()).stream())
                .forEach(own -> {
                    warnings.removeIf(kept -> kept.endsWith(own));
                    warnings.add(own);
                });
        var numbering = new Numbering();
        calibration.channels().forEach(row -> numbering.add(row.layer(), row.pad()));
        mask.ifPresent(
                file -> warnings.addAll(file.warnings(numbering, settings.mip().fitting())));
        var used = new TreeMap<>(settings.all());
        used.keySet().removeIf(key -> !key.matches(INHERITED) && !key.equals("input.mask"));
        manifest.put("settings", used);
        manifest.put("warnings", warnings);
        manifest.putInputs(folders);
        provenance.record(manifest);
        CalibrationTables.finish(calibration, settings, output, manifest);
        var report = new Report();
        warnings.forEach(warning -> report.attention("%s", warning));
        new TimelineReport(tables, settings.lengthUnit()).addTo(report, List.of());
        new CalibrationReport(calibration, provenance.normal()).addTo(report);
        report.write(output, folders.stream().map(Storage::show).toList(), used);
        output.publish(manifest);
        CalibrationText.print(calibration, session.console());
        warnings.forEach(warning -> session.console().result("Warning: %s", warning));
        session.console().result("Output: %s; start with its report.html", Storage.show(output.path()));
    }

    /** Outputs that need no care of their own are read together. */
    private JavaPairRDD<Integer, LayerSpectra> spectra(List<JoinedRuns.Output> outputs, Settings settings)
            throws IOException {
        var files = new ArrayList<String>();
        for (JoinedRuns.Output output : outputs) {
            files.addAll(Manifest.table(session.storage(), output.folder(), SpectrumRow.TABLE));
        }
        Kind run = provenance.runKind();
        Key only = soleRunWithoutShares(outputs.get(0));
        Set<Key> replaced = outputs.get(0).replaced();
        String name = Storage.show(outputs.get(0).folder());
        return TableReader.read(
                        InputFiles.read(files, settings.input(), session),
                        new KeyColumns(List.of(new KeyPart("run", run))),
                        SpectrumRow.table(run).columns().stream()
                                .map(Column::name)
                                .toList())
                .map(row -> SpectrumRow.parse(row, only))
                .mapToPair(spectra -> new Tuple2<>(spectra.layer(), spectra))
                .reduceByKey(LayerSpectra::add, session.engine().cores())
                .mapValues(layer -> {
                    if (!replaced.stream().allMatch(layer::remove)) {
                        throw new UserError(
                                "%s has spectra from gemtrack 0.2.0 or earlier, in which one run cannot be replaced; reconstruct its other runs again",
                                name);
                    }
                    return layer;
                });
    }

    private static Key soleRunWithoutShares(JoinedRuns.Output output) {
        return output.manifest().path("format_version").asInt() < SpectrumRow.SHARES_SINCE
                        && output.runs().size() == 1
                ? output.runs().first()
                : Key.NONE;
    }

    private CalibrationTables fit(
            JoinedRuns joined, Settings settings, Map<Integer, ChannelMask> masks, Attempts attempts)
            throws IOException {
        Kind run = provenance.runKind();
        var parts = new ArrayList<JavaPairRDD<Integer, LayerSpectra>>();
        for (List<JoinedRuns.Output> alike : joined.outputs().stream()
                .collect(Collectors.groupingBy(
                        output -> output.replaced().isEmpty() ? soleRunWithoutShares(output) : output.folder(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()) {
            parts.add(spectra(alike, settings));
        }
        return parts.stream()
                .reduce(JavaPairRDD::union)
                .orElseThrow()
                .reduceByKey(LayerSpectra::add, session.engine().cores())
                .values()
                .mapPartitionsWithIndex(
                        (partition, layers) -> {
                            var all = new TreeMap<Integer, LayerSpectra>();
                            layers.forEachRemaining(layer -> all.put(layer.layer(), layer));
                            all.values()
                                    .forEach(layer -> layer.mark(
                                            masks.getOrDefault(layer.layer(), ChannelMask.NONE),
                                            settings.mip().fitting()));
                            return List.of(CalibrationTables.fit(
                                            all.values(), settings, run, List.of(), attempts, partition))
                                    .iterator();
                        },
                        false)
                .reduce(CalibrationTables::plus);
    }
}
