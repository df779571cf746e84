package org.gemtrack.jobs.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Manifest;

/**
 * The files of an input.
 *
 * @param skipped the fault of each that was left out
 */
public record InputFiles(List<InputFile> readable, List<BadFile> skipped) {
    /** Reads the columns of every file. A bad one is an error, unless it is to be skipped. */
    public static InputFiles of(Listing listing, InputSettings settings, Storage storage, boolean skipBad)
            throws IOException {
        var files = new InputFiles(new ArrayList<>(), new ArrayList<>());
        for (FileStatus file : listing.files()) {
            try {
                files.readable.add(InputFile.of(file, settings.landmark(), storage));
            } catch (BadFile bad) {
                if (!skipBad) {
                    throw bad;
                }
                files.skipped.add(bad);
            }
        }
        return files.requireSome();
    }

    /** Leaves out a file whose fault showed only as it was read. */
    public InputFiles without(BadFile bad) {
        return new InputFiles(
                        readable.stream()
                                .filter(file -> !file.path().equals(bad.path()))
                                .toList(),
                        Stream.concat(skipped.stream(), Stream.of(bad)).toList())
                .requireSome();
    }

    public List<String> warnings() {
        return skipped.stream()
                .map(bad -> "A bad file was skipped. " + bad.getMessage())
                .toList();
    }

    public List<Path> paths() {
        return readable.stream().map(InputFile::path).toList();
    }

    private InputFiles requireSome() {
        if (readable.isEmpty()) {
            throw new UserError(
                    "no input file can be read. %s",
                    String.valueOf(skipped.get(0).getMessage()));
        }
        return this;
    }

    /** Lists the files in a manifest, where they will be once its output is published. */
    public void record(Manifest manifest, UnaryOperator<Path> finalPlace) {
        manifest.put(
                "inputs",
                readable.stream()
                        .map(file -> new TreeMap<>(
                                Map.of("path", finalPlace.apply(file.path()).toString(), "bytes", file.bytes())))
                        .toList());
        manifest.put(
                "skipped_files",
                skipped.stream()
                        .map(bad -> new TreeMap<>(
                                Map.of("path", bad.path().toString(), "reason", String.valueOf(bad.getMessage()))))
                        .toList());
    }
}
