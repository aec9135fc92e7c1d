package io.sunder.room;

/** A place, and the degrees by which something there is turned to the left. */
record Pose(Position place, double turn) {
    /** Returns the pose that lies this {@code share} of the way to another. */
    Pose toward(Pose other, double share) {
        return shifted(
                share * (other.place.x() - place.x()),
                share * (other.place.y() - place.y()),
                share * (other.place.z() - place.z()),
                share * (other.turn - turn));
    }

    Pose shifted(double x, double y, double z, double degrees) {
        return new Pose(Position.of(place.x() + x, place.y() + y, place.z() + z), turn + degrees);
    }

    /** Returns a part of a rig that stood unturned at {@code origin}, now that the rig has this pose. */
    Transducer carry(Transducer part, Position origin) {
        double cos = Math.cos(Math.toRadians(turn)), sin = Math.sin(Math.toRadians(turn));
        double x = part.place().x() - origin.x(), y = part.place().y() - origin.y();
        Directivity axis = part.directivity();
        return new Transducer(
                shifted(cos * x - sin * y, sin * x + cos * y, part.place().z() - origin.z(), 0).place,
                new Directivity(
                        axis.constant(), cos * axis.x() - sin * axis.y(), sin * axis.x() + cos * axis.y(), axis.z()));
    }
}
