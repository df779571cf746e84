package org.gemtrack.jobs.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;

/**
 * Where an input's rows come from.
 *
 * @param files in their order, as far as they are known
 * @param named what the manifest lists: each a {@code path} or else a {@code table}, and what else is known of it
 * @param skipped the fault of each file that was left out, by its path
 * @param remarks gives what was said so far of rows that are no data, once for each reading
 */
public record InputSources(
        List<Source> sources,
        List<Path> files,
        List<Map<String, Object>> named,
        Map<Path, String> skipped,
        Supplier<List<String>> remarks) {
    private static final int MOST_REMARKS = 4;

    /** Takes rows that Spark was asked for directly, by their names. */
    public static InputSources of(String kind, Map<String, Dataset<Row>> rows) {
        var sources = new ArrayList<Source>();
        var files = new ArrayList<Path>();
        var names = new ArrayList<Map<String, Object>>();
        rows.forEach((name, each) -> {
            sources.add(Source.of(name, each));
            Stream.of(each.inputFiles()).sorted().forEach(file -> files.add(Storage.fromSpark(file)));
            names.add(Map.of(kind, name));
        });
        return new InputSources(sources, files, names, Map.of(), List::of);
    }

    List<Columns> columns() {
        return sources.stream().map(Source::columns).toList();
    }

    /** Returns the sources, with any columns {@code file} and {@code row} that a key needs. */
    public List<Source> placed(List<String> key) {
        var names = new FileNames(files);
        return sources.stream().map(source -> source.withPlaces(key, names)).toList();
    }

    /** Returns every place that is read, as far as it is known. */
    public List<Path> paths() {
        return Stream.concat(files.stream(), skipped.keySet().stream()).toList();
    }

    public List<String> warnings() {
        List<String> said = remarks.get().stream().distinct().sorted().toList();
        var warnings = new ArrayList<String>();
        skipped.values().forEach(fault -> warnings.add("A bad file was skipped. " + fault));
        warnings.addAll(said.subList(0, Math.min(said.size(), MOST_REMARKS)));
        if (said.size() > MOST_REMARKS) {
            warnings.add(said.size() - MOST_REMARKS + " more such rows or columns were passed over.");
        }
        return warnings;
    }

    /** Returns the inputs as a user would write them, and where they will be once an output is published. */
    public List<String> shown(OutputFolder output) {
        return named.stream()
                .map(input -> input.get("path") instanceof Path path
                        ? Storage.show(output.published(path))
                        : input.values().iterator().next().toString())
                .toList();
    }

    public void record(Manifest manifest, OutputFolder output) {
        manifest.put(
                "inputs",
                named.stream()
                        .map(input -> {
                            var fields = new TreeMap<>(input);
                            fields.replaceAll((name, value) -> value instanceof Path path
                                    ? output.published(path).toString()
                                    : value);
                            return fields;
                        })
                        .toList());
        manifest.put(
                "skipped_files",
                skipped.entrySet().stream()
                        .map(bad -> new TreeMap<>(Map.of("path", bad.getKey().toString(), "reason", bad.getValue())))
                        .toList());
    }
}
