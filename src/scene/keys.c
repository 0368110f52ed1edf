#include "scene/keys.h"

#include "base/error.h"
#include "scene/display.h"

/* Each list of choices is in the order of its enum. */
const char *const PC_METHOD_NAMES[] = {"eikonal", "paper", "rays", NULL};
static const char *const QUALITY_NAMES[] = {"draft", "normal", "fine", NULL};
static const char *const UNITS_NAMES[] = {"natural", "earth", "stellar", "solar", NULL};
static const char *const MOTION_NAMES[] = {"free", "held", "ground", NULL};
static const char *const RECEIVER_MOTION_NAMES[] = {"free", "held", "ground", "earth", NULL};

static const PcKey SCENE_KEYS[] = {
    {"version", PC_KEY_INTEGER, offsetof(PcScene, version), .initial = PC_SCENE_VERSION,
     .always_saved = true},
    {"title", PC_KEY_TEXT, offsetof(PcScene, title), N_("Title"),
     N_("Stands at the top of exported pictures")},
    {"notes", PC_KEY_TEXT, offsetof(PcScene, notes)},
    {"units", PC_KEY_CHOICE, offsetof(PcScene, units), N_("Units"),
     N_("Natural: seconds throughout. Earth: km and s. Stellar: km, ms and solar masses. Solar: au "
        "and s"),
     .choices = UNITS_NAMES},
    {0},
};

static const PcKey EVENT_KEYS[] = {
    {"time", PC_KEY_NUMBER, offsetof(PcScene, event.t), N_("Time"), N_("When the pulses arrive"),
     .dimension = PC_DIMENSION_TIME, .always_saved = true},
    {"position", PC_KEY_VECTOR, offsetof(PcScene, event.position), N_("Position"),
     N_("Where the pulses arrive: x, y and z"), .dimension = PC_DIMENSION_LENGTH,
     .always_saved = true},
    {"velocity", PC_KEY_VECTOR, offsetof(PcScene, receiver_velocity), N_("Velocity"),
     N_("Of the receiver. It aberrates the sky, and leaves the readings alone"), .advanced = true,
     .dimension = PC_DIMENSION_SPEED},
    {"motion", PC_KEY_CHOICE, offsetof(PcScene, receiver_motion), N_("Motion"),
     N_("How the receiver goes on from the event, in the Track view"), .advanced = true,
     .choices = RECEIVER_MOTION_NAMES, .initial = PC_MOTION_HELD},
    {"span", PC_KEY_NUMBER, offsetof(PcScene, span), N_("Span"),
     N_("How long the Track view follows the receiver"), .advanced = true,
     .dimension = PC_DIMENSION_TIME, .solar_unit = "d", .optional = true},
    {0},
};

/* Each is also an option of the command line. */
static const PcKey SOLVER_KEYS[] = {
    {"method", PC_KEY_CHOICE, offsetof(PcScene, settings.method), N_("Method"),
     N_("Eikonal evolves the cone. Paper is the published scheme, which takes a while. Rays shoots "
        "null geodesics"),
     .choices = PC_METHOD_NAMES, .scope = PC_KEY_FOR_NEAR_PULSARS},
    {"quality", PC_KEY_CHOICE, offsetof(PcScene, settings.quality), N_("Quality"),
     N_("A relative error of 1e-4, 1e-6 or 1e-8 while the cone is smooth"),
     .choices = QUALITY_NAMES, .initial = PC_QUALITY_NORMAL, .scope = PC_KEY_FOR_NEAR_PULSARS},
    {"order", PC_KEY_INTEGER, offsetof(PcScene, settings.order), N_("Order"),
     N_("The order of the finite differences: 2, 4, 6 or 8"), .hint = "2|4|6|8", .optional = true,
     .scope = PC_KEY_FOR_NEAR_PULSARS},
    {"grid", PC_KEY_INTEGER, offsetof(PcScene, settings.grid), N_("Grid"),
     N_("Points along a side of the grid"), .optional = true, .scope = PC_KEY_FOR_NEAR_PULSARS},
    {"polish", PC_KEY_SWITCH, offsetof(PcScene, polish),
     .help = N_("The ray that finishes each of the grid’s readings in a typed metric"),
     .initial = true, .scope = PC_KEY_FOR_NEAR_PULSARS},
    {0},
};

#define EFFECT(effect) PC_KEY_SWITCH, offsetof(PcScene, receiver.effects[effect])

/* The switches are in the order of PcEffect, and have a panel of their own. */
static const PcKey RECEIVER_KEYS[] = {
    {"eccentricity", EFFECT(PC_EFFECT_ECCENTRICITY), N_("Eccentricity term"),
     N_("Relativity: a satellite’s clock runs fast while it is high and slow, and falls behind "
        "while it is low and fast"),
     .initial = true},
    {"rotation", EFFECT(PC_EFFECT_ROTATION), N_("Earth’s rotation"),
     N_("The Sagnac effect: the ground turns while the signal is on its way"), .initial = true},
    {"shapiro", EFFECT(PC_EFFECT_SHAPIRO), N_("Shapiro delay"),
     N_("Relativity: light takes longer through the Earth’s gravity than through flat spacetime"),
     .initial = true},
    {"ionosphere", EFFECT(PC_EFFECT_IONOSPHERE), N_("Ionosphere"),
     N_("Free electrons, some hundreds of kilometres up, delay the signal"), .initial = true},
    {"troposphere", EFFECT(PC_EFFECT_TROPOSPHERE), N_("Troposphere"),
     N_("The air of the lowest ten kilometres delays the signal"), .initial = true},
    {"gps", PC_KEY_SWITCH, offsetof(PcScene, receiver.systems[PC_SYSTEM_GPS]), .initial = true},
    {"galileo", PC_KEY_SWITCH, offsetof(PcScene, receiver.systems[PC_SYSTEM_GALILEO]),
     .initial = true},
    {"excluded", PC_KEY_TEXT, offsetof(PcScene, receiver.excluded)},
    {"epoch", PC_KEY_INTEGER, offsetof(PcScene, epoch), N_("Epoch"),
     N_("One moment at which the receiver read every satellite"), .initial = 1},
    {0},
};

static const PcKey PULSAR_KEYS[] = {
    {"position", PC_KEY_VECTOR, offsetof(PcPulsar, position), N_("Position"),
     N_("x, y and z at t = 0, when its clock reads 0"), .dimension = PC_DIMENSION_LENGTH,
     .always_saved = true, .needed = true, .scope = PC_KEY_FOR_NEAR_PULSARS},
    {"velocity", PC_KEY_VECTOR, offsetof(PcPulsar, velocity), N_("Velocity"),
     N_("dx/dt at t = 0, in fractions of the speed of light"), .advanced = true,
     .dimension = PC_DIMENSION_SPEED, .scope = PC_KEY_FOR_NEAR_PULSARS},
    {"motion", PC_KEY_CHOICE, offsetof(PcPulsar, motion), N_("Motion"),
     N_("A free pulsar falls along a geodesic. A held one keeps its velocity"),
     .choices = MOTION_NAMES, .scope = PC_KEY_FOR_NEAR_PULSARS},
    {"ra", PC_KEY_ASCENSION, offsetof(PcPulsar, ascension), N_("RA"),
     N_("Right ascension, as h:m:s"), .always_saved = true, .needed = true,
     .scope = PC_KEY_FOR_FAR_PULSARS},
    {"dec", PC_KEY_DECLINATION, offsetof(PcPulsar, declination), N_("Dec"),
     N_("Declination, as d:m:s"), .always_saved = true, .needed = true,
     .scope = PC_KEY_FOR_FAR_PULSARS},
    {"pm-ra", PC_KEY_NUMBER, offsetof(PcPulsar, proper_motion[0]), N_("PM east"),
     N_("Its proper motion across the sky, in milliarcseconds a year"), .advanced = true,
     .optional = true, .scope = PC_KEY_FOR_FAR_PULSARS},
    {"pm-dec", PC_KEY_NUMBER, offsetof(PcPulsar, proper_motion[1]), N_("PM north"),
     N_("Its proper motion across the sky, in milliarcseconds a year"), .advanced = true,
     .optional = true, .scope = PC_KEY_FOR_FAR_PULSARS},
    {"position-epoch", PC_KEY_DATE, offsetof(PcPulsar, position_epoch), N_("Dated"),
     N_("When it had this RA and Dec"), .advanced = true, .scope = PC_KEY_FOR_FAR_PULSARS},
    {"distance", PC_KEY_NUMBER, offsetof(PcPulsar, distance), N_("Distance"),
     N_("It curves the wavefronts a little. Leave it empty for plane ones"), .advanced = true,
     .dimension = PC_DIMENSION_LENGTH, .unit = "kpc", .optional = true,
     .scope = PC_KEY_FOR_FAR_PULSARS},
    {"rate", PC_KEY_NUMBER, offsetof(PcPulsar, rate), N_("Rate"),
     N_("The reading is rate × τ + offset"), .of_clock = true, .initial = 1},
    {"offset", PC_KEY_NUMBER, offsetof(PcPulsar, offset), N_("Offset"), N_("The reading at t = 0"),
     .of_clock = true, .dimension = PC_DIMENSION_TIME},
    {"period", PC_KEY_NUMBER, offsetof(PcPulsar, period), N_("Period"),
     N_("Between pulses, which show as ticks on the world line; 0 for none"), .of_clock = true,
     .dimension = PC_DIMENSION_TIME, .optional = true},
    {"enabled", PC_KEY_SWITCH, offsetof(PcPulsar, enabled), .initial = true},
    {0},
};

static const struct {
  const char *name;
  const PcKey *keys;
} GROUPS[PC_GROUP_COUNT] = {
    [PC_GROUP_SCENE] = {"scene", SCENE_KEYS},          [PC_GROUP_SPACETIME] = {"spacetime"},
    [PC_GROUP_EVENT] = {"event", EVENT_KEYS},          [PC_GROUP_SOLVER] = {"solver", SOLVER_KEYS},
    [PC_GROUP_RECEIVER] = {"receiver", RECEIVER_KEYS}, [PC_GROUP_PULSAR] = {"pulsar", PULSAR_KEYS},
};

const char *pc_group_get_name(PcGroup group) {
  return GROUPS[group].name;
}

const PcKey *pc_group_get_keys(PcGroup group) {
  return group == PC_GROUP_SPACETIME ? pc_spacetime_get_keys() : GROUPS[group].keys;
}

bool pc_scene_saves_group(const PcScene *scene, PcGroup group) {
  return group == PC_GROUP_SCENE || group == PC_GROUP_SOLVER ||
         (group == PC_GROUP_RECEIVER) == (scene->recording != NULL);
}

/* Whether two words differ by at most `slips` letters added, dropped or changed. */
static bool is_close(const char *a, const char *b, int slips) {
  for (; *a != '\0' && g_ascii_tolower(*a) == *b; a++)
    b++;
  if (*a == '\0' || *b == '\0')
    return (int)(strlen(a) + strlen(b)) <= slips;
  return slips > 0 && (is_close(a + 1, b, slips - 1) || is_close(a, b + 1, slips - 1) ||
                       is_close(a + 1, b + 1, slips - 1));
}

const PcKey *pc_group_find_key(PcGroup group, const char *name, GError **error) {
  const PcKey *found = pc_keys_find(pc_group_get_keys(group), name);
  if (found != NULL)
    return found;
  g_autoptr(GString) advice = g_string_new(_("its keys are"));
  const char *separator = " ";
  for (const PcKey *key = pc_group_get_keys(group); key->name != NULL; key++) {
    if (is_close(name, key->name, 2)) {
      g_string_printf(advice, _("did you mean “%s”?"), key->name);
      break;
    }
    g_string_append_printf(advice, "%s%s", separator, key->name);
    separator = ", ";
  }
  g_set_error(error, PC_ERROR, PC_ERROR_INPUT, _("unknown key “%s” in [%s]; %s"), name,
              pc_group_get_name(group), advice->str);
  return NULL;
}

void *pc_scene_get_record(const PcScene *scene, PcGroup group, int pulsar) {
  if (group == PC_GROUP_PULSAR)
    return pc_scene_get_pulsar(scene, pulsar);
  return group == PC_GROUP_SPACETIME ? (void *)&scene->spacetime : (void *)scene;
}

bool pc_scene_uses_key(const PcScene *scene, PcGroup group, const PcKey *key) {
  if (group == PC_GROUP_SPACETIME)
    return pc_spacetime_uses_key(&scene->spacetime, key);
  const PcKeyScope scope =
      pc_scene_has_far_pulsars(scene) ? PC_KEY_FOR_FAR_PULSARS : PC_KEY_FOR_NEAR_PULSARS;
  return (key->scope == PC_KEY_FOR_ANY_PULSARS || key->scope == scope) &&
         !pc_scene_derives_key(scene, group, key);
}

bool pc_scene_derives_key(const PcScene *scene, PcGroup group, const PcKey *key) {
  if (group != PC_GROUP_EVENT)
    return false;
  if (key->offset == offsetof(PcScene, event.position))
    return scene->receiver_motion == PC_MOTION_EARTH;
  return key->offset == offsetof(PcScene, receiver_velocity) &&
         pc_scene_has_carried_receiver(scene);
}

PcUnit pc_scene_get_key_unit(const PcScene *scene, const PcKey *key) {
  if (key->unit != NULL)
    return pc_unit_find(key->unit);
  if (key->solar_unit != NULL && scene->units == PC_UNITS_SOLAR)
    return pc_unit_find(key->solar_unit);
  return pc_scene_get_unit(scene, key->dimension);
}
