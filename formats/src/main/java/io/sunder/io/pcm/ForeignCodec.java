package io.sunder.io.pcm;

/** The container is known, but its samples are compressed in a way that is left to ffmpeg. */
public final class ForeignCodec extends Exception {
    private static final long serialVersionUID = 1;

    /** Takes a description that completes "the file is ...". */
    ForeignCodec(String description) {
        super(description);
    }
}
