package org.gemtrack.jobs.output;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/** Where an output is to go, and the rules for what it may replace there. */
public record Destination(Path path, boolean overwrite, List<Path> inputs) {
    /** Follows local links, so that the output goes where a link points and no input hides behind one. */
    public static Destination of(String name, boolean overwrite, List<Path> inputs, Storage storage)
            throws IOException {
        Path path = Storage.real(storage.resolve(name));
        if (path.isRoot()) {
            throw new UserError("the output cannot be the root folder");
        }
        return new Destination(path, overwrite, inputs);
    }

    /** Refuses a place that holds anything but an earlier output that may be replaced. */
    void check(FileSystem files) throws IOException {
        if (!files.exists(path)) {
            return;
        }
        String shown = Storage.show(path);
        if (!files.getFileStatus(path).isDirectory()) {
            throw new UserError("the output %s is a file; name a new folder", shown);
        }
        FileStatus[] entries = files.listStatus(path);
        if (entries.length == 0) {
            return;
        }
        Set<String> written = Manifest.contents(files, path);
        if (written.isEmpty()) {
            throw new UserError(
                    "%s exists and gemtrack did not write it, so it is never replaced; name a new folder", shown);
        }
        if (!overwrite) {
            throw new UserError("the output %s exists; add --overwrite to replace it, or name a new folder", shown);
        }
        for (Path input : inputs) {
            if (holds(input) || holds(Storage.real(input))) {
                throw new UserError(
                        "the output %s holds the input %s; name another folder", shown, Storage.show(input));
            }
        }
        for (FileStatus entry : entries) {
            String name = entry.getPath().getName();
            if (!written.contains(name) && !name.equals(".DS_Store")) {
                throw new UserError("%s holds %s, which gemtrack did not write; move that away first", shown, name);
            }
        }
    }

    private boolean holds(Path file) {
        return (file + "/").startsWith(path + "/");
    }
}
