/* How a solution is looked at. A view has three axes of its own, the last of them upward: x, y and
 * z in Space; the slice's two and t in Spacetime. A "place" is a point in those axes. */
#pragma once

#include "config.h"
#include "figure/figure.h"
#include "scene/display.h"
#include "solve/scan.h"
#include "solve/solution.h"

typedef struct PcViewClass PcViewClass;
typedef struct PcFigureBuilder PcFigureBuilder;

/* A plane through the event. */
typedef enum {
  PC_SLICE_XY,
  PC_SLICE_XZ,
  PC_SLICE_YZ,
  PC_SLICE_TX, /* this and the rest have t upward, and only a class that says so takes them */
  PC_SLICE_TY,
  PC_SLICE_TZ,
} PcSlice;

static inline bool pc_slice_has_time(PcSlice slice) {
  return slice == PC_SLICE_TX || slice == PC_SLICE_TY || slice == PC_SLICE_TZ;
}

typedef enum {
  PC_PRESET_OBLIQUE,
  PC_PRESET_FRONT,
  PC_PRESET_SIDE,
  PC_PRESET_TOP,
  PC_PRESET_CLOSE, /* on the emissions and the hole, with the cone running off the page */
} PcPreset;

/* How the Sky view flattens the sphere. */
typedef enum {
  PC_SKY_HAMMER,
  PC_SKY_STEREOGRAPHIC,
} PcSkyProjection;

/* What a picture can do without, as bits. */
typedef enum {
  PC_PART_TITLE = 1 << 0,   /* with the caption */
  PC_PART_CAPTION = 1 << 1, /* the lines under the title */
  PC_PART_AXES = 1 << 2,
  PC_PART_LABELS = 1 << 3, /* all other text, and so the legend too */
  PC_PART_LEGEND = 1 << 4,
} PcPart;

/* In the order of those bits. The labels are for the window, and are marked with N_(). */
extern const char *const PC_PART_NAMES[];
extern const char *const PC_PART_TITLES[];

/* With more pulsars than this, only the highlighted one shows its reading and second image. */
enum {
  PC_MAX_ANNOTATED = 12
};

/* Only the first so many pulsars can have lines in the Grid view. */
enum {
  PC_MAX_FAMILY = 64
};

extern const char *const PC_SLICE_NAMES[];
extern const char *const PC_PRESET_NAMES[];

/* Orthographic, so that parallel world lines stay parallel and light stays at 45°. */
typedef struct {
  double yaw, pitch; /* in radians, from looking along the second axis */
  double zoom;
  double pan[2];   /* in heights of the page */
  PcPreset preset; /* whose angles fill the page, so that turning does not change the scale */
} PcCamera;

typedef struct {
  PcVec3 low, high;
} PcBox;

void pc_box_include(PcBox *box, PcVec3 place);

typedef struct {
  PcBox axes;
  PcBox subject;   /* what the camera fits, and turns about */
  PcBox focus;     /* the same, for a close camera */
  double floor;    /* the height of the grid: the earliest time, or in Space the pulsars' z */
  double min_span; /* the front in Space bulges out of the box, and must fit the page too */
} PcFrame;

typedef struct {
  const PcViewClass *class;
  PcSlice slice;
  PcCamera camera;
  PcFrame frame;
  double cursor; /* the σ of the time that is shown; infinite for pc_view_find_cursor() to choose */
  double width, height; /* of the page */
  double noise;         /* the readings' sigma, for the error ellipsoid and the track; or 0 */
  guint32 seed;         /* of the track's noise */
  PcScan *scan;         /* borrowed, for a view that plans one; or NULL */
  bool rays;            /* draws those that the solution has */
  bool second_images;   /* whether the solution is to have them */
  bool future_cones;    /* of the emissions */
  bool stars;           /* a pattern on the far sky, which shows lensing and aberration */
  PcSkyProjection sky_projection;
  bool true_front;  /* laid over the solver's level set */
  guint64 families; /* a bit for each pulsar whose lines of constant τ are drawn; 0 leaves it to the
                       view */
  int moved_pulsar; /* the one whose places a map's plane holds; or PC_PICK_EVENT */
  bool dragging;    /* the highlighted pulsar or event is being moved */
  bool hovered;     /* the pointer is over the page, at `pointer` */
  double pointer[2];
  bool cut_away; /* the half of the cone that is toward the viewer is left out */
  PcPart hidden;
  double text_scale; /* of an export, whose page is laid out smaller and then magnified */
  bool dark, transparent;
  bool judged;     /* shows the verdict on the fix */
  bool timed;      /* shows the cursor's time, large, as an animation does */
  bool titled;     /* shows the scene's title */
  bool second;     /* of a pair: it leaves the title's line empty, and so stands level */
  int highlighted; /* a pulsar, PC_PICK_EVENT or PC_PICK_NOTHING */
} PcView;

static inline bool pc_view_hides(const PcView *view, PcPart part) {
  return (view->hidden & (part == PC_PART_LEGEND ? part | PC_PART_LABELS : part)) != 0;
}

/* How a view's axes come onto the page. */
typedef enum {
  PC_LAYOUT_CAMERA, /* all three, through a camera that the user turns */
  PC_LAYOUT_PLANE,  /* the first two, square on, so that each point of the page is an event */
  PC_LAYOUT_OWN, /* not at all: it draws something else, and of the camera only pan and zoom count
                  */
} PcLayout;

/* A kind of view. Each is one file in views/, and one line of the list in meson.build. The window's
 * buttons and shortcuts, the option --view and the lessons follow from that list. */
struct PcViewClass {
  const char *name;  /* the value of the key `view` */
  const char *label; /* in the window; marked with N_(), like the next */
  const char *help;
  PcLayout layout;
  bool whole_space; /* its axes are x, y and z, in place of the slice's two and t */

  /* The keys of view-keys.h that it offers the user, ending with NULL. The window makes its
   * controls from them. */
  const char *const *keys;
  bool has_time_slices;
  bool plots_recording; /* of a scene with one it draws that alone, and has no use for its keys */

  /* What it shows decides what the solver must find. */
  bool follows_cursor;   /* it changes as time plays, and so can be animated */
  bool rests_at_event;   /* until the user chooses a time, it shows the event's */
  bool shows_directions; /* from which the pulsars' light arrives */
  bool shows_solutions;  /* the ghost and the error ellipsoid */

  bool reads_pointer; /* it changes as the pointer moves over it */

  /* Adds its shapes to the figure, and its lines to the description. */
  void (*draw)(PcFigureBuilder *builder);
  /* The box that is to fill the page. NULL takes that of the whole cone. */
  PcFrame (*fit_frame)(const PcView *view, const PcSolution *solution);
  /* What must be computed for it in the background. NULL if the solution is enough. */
  PcScanPlan (*plan_scan)(const PcView *view, const PcSolution *solution);
  /* The cursor after one press of Step, for a direction of 1 into the past or −1. NULL takes an
   * even share of the cone's depth. */
  double (*step_cursor)(const PcView *view, const PcSolution *solution, int direction);
  /* Edits the scene so that a pulsar shows at this point of the page. With `snap` it prefers a
   * place nearby that makes the fix degenerate. Returns false if it cannot. NULL in a view whose
   * layout says how things move. */
  bool (*move_pulsar)(const PcView *view, const PcSolution *solution, int pulsar, double x,
                      double y, bool snap, PcScene *scene);
};

/* PC_VIEW_LIST comes from the list in meson.build. */
#define PC_DECLARE_VIEW(class) extern const PcViewClass class;
PC_VIEW_LIST(PC_DECLARE_VIEW)

/* Ends with NULL. */
extern const PcViewClass *const PC_VIEW_CLASSES[];

/* NULL if there is none of this name. */
const PcViewClass *pc_view_class_find(const char *name);

/* Its place in the list. */
int pc_view_class_get_index(const PcViewClass *class);

PcCamera pc_camera_from_preset(PcPreset preset);
void pc_camera_orbit(PcCamera *camera, double yaw, double pitch);

/* The spatial axis that is the view's first or second; for 2, the one that is left. A slice of
 * time holds only the first. */
int pc_view_get_axis(const PcView *view, int index);
/* As markup. */
const char *pc_view_get_axis_name(const PcView *view, int index);

PcVec3 pc_view_place(const PcView *view, PcEvent event);

/* Widens a box to hold a ball round an event. */
void pc_box_include_ball(PcBox *box, const PcView *view, PcEvent middle, double radius);

/* The class's own box, or the one that holds the whole cone, the pulsars, and a hole that is near.
 */
PcFrame pc_view_fit_frame(const PcView *view, const PcSolution *solution);

/* The frame for an edited scene that leaves the camera where it is. Returns false if something
 * would then be out of view that the `fitted` frame shows. */
bool pc_view_keep_frame(const PcView *view, const PcSolution *solution, const PcFrame *fitted,
                        PcFrame *kept);

PcFrame pc_frame_mix(const PcFrame *a, const PcFrame *b, double weight);

/* How far the corners move from one frame to the other, over the size of the smaller. */
double pc_frame_compare(const PcFrame *a, const PcFrame *b);

/* The part of the page that a plot fills. */
PcBox pc_view_get_plot_page(const PcView *view);

/* All the page below the heading. A view with its own layout is magnified about its middle. */
PcBox pc_view_get_own_page(const PcView *view);

/* The place under a point of a view that is laid out as a plane, and the event there in the plane
 * through `event`. */
PcVec3 pc_view_unproject_place(const PcView *view, double x, double y);
PcEvent pc_view_unproject(const PcView *view, PcEvent event, double x, double y);

/* Whether the picture that the view opens with is at the event's time, and not at the cone's full
 * depth. */
bool pc_view_rests_at_event(const PcView *view);

/* The view's cursor, with that choice made if it is infinite. */
double pc_view_find_cursor(const PcView *view, const PcSolution *solution);

/* Whether the class offers this key of view-keys.h. */
bool pc_view_has_key(const PcView *view, const char *name);

/* The pulsars whose lines the Grid draws, as bits: `families`, or else the first few that are
 * enabled and that no body hides, with the highlighted one among them. */
guint64 pc_view_find_families(const PcView *view, const PcSolution *solution);

/* Whether the slice has t for its upward axis. */
bool pc_view_slices_time(const PcView *view);

/* The scan that the view needs, if any. */
PcScanPlan pc_view_plan_scan(const PcView *view, const PcSolution *solution);

/* Zooms about a point of the page. */
void pc_view_zoom(PcView *view, double factor, double x, double y);

/* From places to the page. */
typedef struct {
  PcVec3 centre;
  PcVec3 right, up, toward; /* orthonormal; the last points at the viewer */
  double scale;             /* pixels for each unit */
  double radius;            /* of the frame */
  double x, y;              /* where the centre falls */
} PcProjection;

PcProjection pc_view_get_projection(const PcView *view);
PcSpot pc_project(const PcProjection *projection, PcVec3 place);

/* The move, in the view's axes, that follows the pointer across the page. It stays level, or else
 * upright if `upright` is set. */
PcVec3 pc_projection_follow(const PcProjection *projection, double dx, double dy, bool upright);
