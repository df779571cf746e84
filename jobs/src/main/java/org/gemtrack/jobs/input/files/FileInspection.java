package org.gemtrack.jobs.input.files;

import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Manifest;

/**
 * What executors saw of some files. They do the looking, so that it is shared out and a passing fault is tried again.
 */
record FileInspection(Map<Path, InputFile> readable, Map<Path, String> bad, TableLogs logs) implements Serializable {
    static FileInspection of(Iterator<Path> files, InputSettings settings, Storage storage) throws IOException {
        var seen = new FileInspection(new HashMap<>(), new HashMap<>(), new TableLogs());
        var forms = new HashMap<InputFile.Form, InputFile.Form>();
        while (files.hasNext()) {
            Path path = files.next();
            seen.logs.lookAbove(path, storage);
            try {
                if (!Manifest.disowns(storage.fileSystem(path), path)) {
                    InputFile file = InputFile.of(path, settings, storage);
                    var form = forms.computeIfAbsent(file.form(), same -> same);
                    var named = new InputFile(
                            path, file.bytes(), form, file.rows(), file.blocks(), file.widest(), file.blockBytes());
                    seen.readable.put(path, named);
                }
            } catch (BadFile e) {
                seen.bad.put(path, String.valueOf(e.getMessage()));
            }
        }
        return seen;
    }

    FileInspection add(FileInspection other) {
        readable.putAll(other.readable);
        bad.putAll(other.bad);
        logs.add(other.logs);
        return this;
    }
}
