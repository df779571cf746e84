package org.gemtrack.jobs.output;

import java.io.IOException;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/** Where an output is to go, and the rules for what it may replace there. */
public record Destination(Path path, boolean overwrite) {
    /** Follows local links, so that the output goes where a link points and no input hides behind one. */
    public static Destination of(String name, boolean overwrite, Storage storage) throws IOException {
        Path path = Storage.real(storage.resolve(name));
        if (path.isRoot()) {
            throw new UserError("the output cannot be the root folder");
        }
        return new Destination(path, overwrite);
    }

    /** Refuses a place that holds anything but an earlier output that may be replaced, or what a killed job left. */
    void check(FileSystem files) throws IOException {
        if (!files.exists(path)) {
            return;
        }
        String shown = Storage.show(path);
        if (!files.getFileStatus(path).isDirectory()) {
            throw new UserError("the output %s is a file; name a new folder", shown);
        }
        Set<String> ours = Manifest.contents(files, path);
        boolean finished = !ours.isEmpty();
        if (finished && !overwrite) {
            throw new UserError("the output %s exists; add --overwrite to replace it, or name a new folder", shown);
        }
        ours.addAll(ManifestCommit.claims(files, path));
        for (FileStatus entry : files.listStatus(path)) {
            String name = entry.getPath().getName();
            // An object store keeps the folder of a table that was deleted.
            if (!ours.contains(name)
                    && !Staging.isOne(entry.getPath(), path)
                    && !name.equals("lost+found")
                    && !(finished && name.equals(".DS_Store"))
                    && (FolderSwap.suits(path)
                            || !Storage.files(files, entry.getPath()).isEmpty())) {
                throw finished
                        ? new UserError("%s holds %s, which gemtrack did not write; move that away first", shown, name)
                        : new UserError(
                                "%s exists and gemtrack did not write it, so it is never replaced; name a new folder",
                                shown);
            }
        }
    }
}
