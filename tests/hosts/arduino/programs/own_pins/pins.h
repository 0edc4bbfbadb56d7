#pragma once

const int D4 = 7;
enum { D5 = 8 };
