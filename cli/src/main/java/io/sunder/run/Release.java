package io.sunder.run;

/** Which Sunder this is. */
public final class Release {
    private Release() {}

    /** Returns the release's number, from the jar's manifest. */
    public static String version() {
        String version = Release.class.getPackage().getImplementationVersion();
        return version == null ? "unpackaged" : version;
    }
}
