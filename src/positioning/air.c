#include "positioning/air.h"

static const double DEGREE = G_PI / 180;

PcLook pc_look_from(PcGeodetic place, PcVec3 toward) {
  const PcVec3 local = pc_geodetic_to_local(place, toward);
  return (PcLook){atan2(local.z, hypot(local.x, local.y)), atan2(local.x, local.y)};
}

/* In metres. The standard atmosphere's pressure is as good as 0 at the top, and no ground is below
 * the bottom. */
static const double LOWEST_AIR = -1000;
static const double HIGHEST_AIR = 40000;

double pc_troposphere_find_delay(PcGeodetic place, double elevation) {
  const double height = CLAMP(place.height, LOWEST_AIR, HIGHEST_AIR);
  const double hectopascals = 1013.25 * pow(1 - 2.2557e-5 * height, 5.2568);
  /* Saastamoinen's delay at the zenith, which depends only on the weight of the air. */
  const double dry = 0.0022768 * hectopascals / (1 - 0.00266 * cos(2 * place.latitude));
  /* Water vapour cannot be predicted. This is a rough mean: 25 cm in the tropics, 5 cm at the
   * poles, and mostly in the lowest 2 km. */
  const double wet = (0.05 + 0.2 * pow(cos(place.latitude), 2)) * exp(-height / 2000);
  /* Black and Eisner's path through a curved layer, which is about 1 / sin(elevation). */
  return (dry + wet) * 1.001 / sqrt(0.002001 + pow(sin(elevation), 2));
}

static double evaluate_cubic(const double terms[4], double x) {
  return terms[0] + x * (terms[1] + x * (terms[2] + x * terms[3]));
}

static double get_time_of_day(PcGpsTime time) {
  return (double)(time.seconds % (gint64)PC_DAY) + time.fraction;
}

/* Klobuchar's model, whose numbers are all fixed by IS-GPS-200. The electrons are a thin shell,
 * which the signal pierces at one point. The delay there is 5 ns at night, plus half a cosine that
 * peaks at 14:00 local time. Angles are in half turns. */
static double find_klobuchar_delay(const double terms[8], PcGpsTime time, PcGeodetic place,
                                   PcLook look) {
  const double elevation = look.elevation / G_PI;
  const double arc = 0.0137 / (elevation + 0.11) - 0.022;
  const double unclamped = place.latitude / G_PI + arc * cos(look.azimuth);
  const double latitude = CLAMP(unclamped, -0.416, 0.416);
  const double longitude = place.longitude / G_PI + arc * sin(look.azimuth) / cos(G_PI * latitude);
  const double magnetic_latitude = latitude + 0.064 * cos(G_PI * (longitude - 1.617));
  const double local_time = fmod(PC_DAY / 2 * longitude + get_time_of_day(time) + PC_DAY, PC_DAY);
  const double phase =
      2 * G_PI * (local_time - 50400) / fmax(evaluate_cubic(terms + 4, magnetic_latitude), 72000);
  const double by_day = fabs(phase) < 1.57 ? 1 - pow(phase, 2) / 2 + pow(phase, 4) / 24 : 0;
  return PC_LIGHT_SPEED * (1 + 16 * pow(0.53 - elevation, 3)) *
         (5e-9 + by_day * fmax(evaluate_cubic(terms, magnetic_latitude), 0));
}

static double evaluate_bell(double x, double middle, double width) {
  return exp(-pow((x - middle) / width, 2) / 2);
}

/* The electrons above a place, in 1e16 for each square metre, by NTCM-G: the model of Hoque,
 * Jakowski and Orús-Pérez that Galileo offers for its coefficients. Its numbers are all fixed by
 * "NTCM-G Ionospheric Model Description", issue 1.0. */
static double find_electron_content(const double terms[3], PcGpsTime time, double latitude,
                                    double longitude) {
  const double day = pc_gps_time_get_day_of_year(time);
  const double sun = 23.44 * DEGREE * sin(0.9856 * DEGREE * (day - 80.7));
  const double hour = 2 * G_PI * get_time_of_day(time) / PC_DAY + longitude; /* as an angle */
  const double daily =
      cos(latitude - sun) + 0.4 +
      (cos(latitude - sun) - 2 * latitude * sin(sun) / G_PI) *
          (0.92519 * cos(hour - 2 * G_PI * 14 / 24) + 0.16951 * cos(2 * hour) +
           0.00443 * sin(2 * hour) + 0.06626 * cos(3 * hour) + 0.00899 * sin(3 * hour));
  const double seasonal = 1 + 0.21289 * cos(2 * G_PI * (day - 18) / 365.25) -
                          0.15414 * cos(4 * G_PI * (day - 6) / 365.25);
  const double magnetic =
      asin(sin(latitude) * sin(79.74 * DEGREE) +
           cos(latitude) * cos(79.74 * DEGREE) * cos(longitude + 71.78 * DEGREE));
  const double crests = 1 + 1.14023 * evaluate_bell(magnetic, 16 * DEGREE, 12 * DEGREE) +
                        1.20556 * evaluate_bell(magnetic, -10 * DEGREE, 13 * DEGREE);
  const double activity = sqrt(fabs(pow(terms[0], 2) + 1633.33 * pow(terms[1], 2) +
                                    4802000 * pow(terms[2], 2) + 3266.67 * terms[0] * terms[2]));
  return daily * seasonal * (1 - 0.38439 * cos(magnetic)) * crests * (1.41808 + 0.13985 * activity);
}

/* NTCM-G's shell is 450 km above a sphere of 6371 km. */
static const double GROUND_OVER_SHELL = 6371.0 / (6371 + 450);

static double find_galileo_delay(const double terms[3], PcGpsTime time, PcGeodetic place,
                                 PcLook look) {
  const double arc = G_PI_2 - look.elevation - asin(GROUND_OVER_SHELL * cos(look.elevation));
  const double latitude =
      asin(sin(place.latitude) * cos(arc) + cos(place.latitude) * sin(arc) * cos(look.azimuth));
  const double sideways = sin(arc) * sin(look.azimuth) / cos(latitude);
  const double longitude = place.longitude + asin(CLAMP(sideways, -1, 1));
  const double slant = GROUND_OVER_SHELL * sin(0.9782 * (G_PI_2 - look.elevation));
  return 40.3e16 / pow(pc_band_get_frequency(PC_BAND_L1), 2) *
         find_electron_content(terms, time, latitude, longitude) / sqrt(1 - slant * slant);
}

double pc_ionosphere_find_delay(const PcIonosphere *model, PcGpsTime time, PcGeodetic place,
                                PcLook look) {
  static const double NO_DAYLIGHT[8] = {0};
  look.elevation = fmax(look.elevation, 0);
  if (!model->has_klobuchar && model->has_galileo)
    return find_galileo_delay(model->galileo, time, place, look);
  return find_klobuchar_delay(model->has_klobuchar ? model->klobuchar : NO_DAYLIGHT, time, place,
                              look);
}
