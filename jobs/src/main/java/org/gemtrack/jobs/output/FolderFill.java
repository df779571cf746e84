package org.gemtrack.jobs.output;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The commit for a folder that must stay itself: one that the user has prepared, or a mount point. The output is built inside it, and its
 * tables are moved up one by one, with the manifest last.
 */
record FolderFill(Staging staging) implements Commit {
    /** The manifest says so, so that the folder also outlasts --overwrite. */
    static final String FILLED = "filled_a_folder";
    /** Holds the earlier output while the new one is moved in. */
    static final String EMPTIED = "emptied";

    static boolean suits(FileSystem files, Path target) throws IOException {
        if (!FolderSwap.suits(target)
                || !files.exists(target)
                || !files.getFileStatus(target).isDirectory()) {
            return false;
        }
        return !files.exists(new Path(target, Manifest.NAME))
                || Manifest.parse(files, target).path(FILLED).asBoolean();
    }

    @Override
    public void publish(List<Part> parts, List<String> drafts, Function<List<String>, byte[]> manifest)
            throws IOException {
        FileSystem files = staging.files();
        Path target = staging.target();
        FileStatus[] earlier = files.listStatus(target, entry -> !Staging.isIgnored(entry, target));
        FileStatus[] later = files.listStatus(staging.draft());
        // If the job is killed from here on, the next one knows these names as gemtrack's.
        for (FileStatus entry : Stream.of(earlier, later).flatMap(Stream::of).toList()) {
            staging.claim(entry.getPath().getName());
        }
        for (Staging other : staging.others()) {
            files.delete(other.owner(), false);
        }
        staging.requireOwner();
        files.mkdirs(staging.at(EMPTIED));
        Comparator<FileStatus> manifestLast =
                Comparator.comparing(entry -> entry.getPath().getName().equals(Manifest.NAME));
        for (FileStatus entry :
                Stream.of(earlier).sorted(manifestLast.reversed()).toList()) {
            staging.move(entry.getPath(), staging.at(EMPTIED));
        }
        for (FileStatus entry : Stream.of(later).sorted(manifestLast).toList()) {
            staging.move(entry.getPath(), target);
        }
        for (Staging other : staging.others()) {
            files.delete(other.folder(), true);
        }
    }

    @Override
    public void close() throws IOException {
        staging.files().delete(staging.folder(), true);
    }
}
