/* icp.h - the driver for ICP's A106 and A125. */
#pragma once

#include "drivers/driver.h"

extern const struct driver_ops icp_driver;
