package org.gemtrack.jobs.engine;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local file system, without checksum files, and with the rename that HDFS has. */
public final class LocalDisk extends RawLocalFileSystem {
    /** Hadoop's own falls back to copying, which is not atomic and merges two folders. */
    @Override
    public boolean rename(Path source, Path destination) throws IOException {
        File from = pathToFile(source), to = pathToFile(destination);
        File target = to.isDirectory() ? new File(to, from.getName()) : to;
        if (!from.exists() || target.exists()) {
            return false;
        }
        Files.move(from.toPath(), target.toPath(), StandardCopyOption.ATOMIC_MOVE);
        return true;
    }

    /** Leaves permissions to the umask. Hadoop would start a chmod process for every file. */
    @Override
    public void setPermission(Path path, FsPermission permission) {}

    /** Lists a link to nothing as an empty file. Hadoop would leave it out, and a run with it. */
    @Override
    public FileStatus[] listStatus(Path folder) throws IOException {
        File[] broken = pathToFile(folder).listFiles(LocalDisk::isBrokenLink);
        return Stream.concat(
                        Stream.of(super.listStatus(folder)),
                        Stream.ofNullable(broken)
                                .flatMap(Stream::of)
                                .map(link -> new FileStatus(
                                        0, false, 1, 1, 0, new Path("file", null, link.getAbsolutePath()))))
                .toArray(FileStatus[]::new);
    }

    static boolean isBrokenLink(File file) {
        return !file.exists() && Files.isSymbolicLink(file.toPath());
    }
}
